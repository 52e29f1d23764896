using System.Globalization;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The record that lets someone repeat the run.</summary>
internal static class ProvenancePage
{
    public static Page Of(Provenance run, bool synthetic, string? previousRun)
    {
        (string Name, string Value)[] facts =
        [
            ("Pipeline", run.Pipeline),
            ("Run", run.RunId),
            ("Produced (UTC)", run.Created.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)),
            ("EpiFlow version", run.Version),
            ("Seed", run.Seed.ToString(CultureInfo.InvariantCulture)),
            ("Data", synthetic ? "Synthetic" : "Not marked as synthetic"),
            ("Options that override the pipeline file", run.Overrides.Count == 0 ? "None" : string.Join(' ', run.Overrides)),
            ("Previous run", previousRun ?? "None"),
        ];
        return new("Provenance", "How this run was made")
        {
            Notes = ["The same files, settings, seed and version give the same numbers on the same kind of processor."],
            Sections =
            [
                new("The run", Table.Of(facts).With("Item", fact => fact.Name).With("Value", fact => fact.Value)),
                new("Input files", Table.Of(run.Sources)
                    .With("File", file => file.File)
                    .With("SHA-256", file => file.Sha256)
                    .With("Source", file => file.Source)),
                new("Settings", Table.Of(run.Settings).With("Setting", setting => setting.Key).With("Value", setting => setting.Value)),
            ],
        };
    }
}
