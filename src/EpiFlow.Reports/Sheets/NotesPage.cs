using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The sources with their licences, what was done to the data, and every term that the workbook uses.</summary>
internal static class NotesPage
{
    public static Page Of(Provenance run, IEnumerable<string> dataNotes)
    {
        var sources = Table.Of(run.Sources.GroupBy(file => file.Source, (_, files) => files.ToList()))
            .With("Source", files => files[0].Source)
            .With("File and publisher", files => string.Join("; ", Origin(files).OfType<string>()))
            .With("Licence", files => files[0].Licence ?? "Not stated")
            .With("Data up to", files => files.Max(file => file.Through));
        var terms = Table.Of(Glossary.Terms).With("Term", term => term.Term).With("Meaning", term => term.Meaning);
        return new("Notes", "Sources, licences and terms")
        {
            Notes =
            [
                "EpiFlow fits stochastic compartment models by Bayesian inference, building on the method of Li et al. (2021), "
                    + "\"Efficient Bayesian inference of fully stochastic epidemiological models with applications to COVID-19\". "
                    + "A blank cell is a value that is missing or does not apply.",
            ],
            Sections =
            [
                new Section("Sources", sources),
                new Section("What was done to the data", Table.Of(dataNotes.Index())
                    .With("Note", note => $"Note {Words.Number(note.Index + 1)}")
                    .With("What was done", note => note.Item)),
                new Section("Terms", terms) { Sortable = false },
            ],
        };
    }

    private static string?[] Origin(List<SourceFile> files) =>
        [Words.List(files.Select(file => file.File), max: 3), files[0].Publisher, files[0].Url];
}
