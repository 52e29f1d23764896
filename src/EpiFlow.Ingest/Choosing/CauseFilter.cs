using System.Text.RegularExpressions;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Keeps the tables of the cause of death that was asked for: the epidemic by default, all causes, or one that is named.</summary>
internal sealed class CauseFilter(string path, IReadOnlyList<Layout> layouts, SourceKind kind, ReadOptions options, ReadLog log)
{
    private bool WantsAllCauses => options.AllCauses || AllCausesLabel.IsMatch(Labels.Key(options.Cause ?? ""));

    /// <summary>Whether a label has all the words of the setting <c>cause</c>.</summary>
    public static bool Mentions(string key, string? cause) => cause is not null
        && Labels.Key(cause).Split(' ').All(word => Regex.IsMatch(key, $@"(?<![\p{{L}}0-9]|non-){Regex.Escape(word)}"));

    public void Apply(Shortlist list)
    {
        if (WantsAllCauses && kind.IsOfDeaths())
        {
            list.Require(
                candidate => candidate.Cause is not (Cause.Epidemic or Cause.Other),
                () => $"there is no table of deaths from all causes. {list.Listing()}");
            list.Prefer(candidate => !Causes.IsEpidemicTotal(candidate));
        }
        else if (options.Cause is { } cause && !(kind.IsOfDeaths() && EpidemicName.IsMatch(Labels.Key(cause))))
        {
            KeepNamed(list, cause);
        }
        else if (kind.IsOfDeaths())
        {
            list.KeepMin(CauseOf);
            if (CauseOf(list.Left[0]) == Cause.All && options.Filters.Count == 0 && options.Columns.Value.Count == 0)
            {
                throw MissingTable.OfCause(path, list.Left[0], layouts);
            }
        }
    }

    /// <summary>
    /// Makes sure that deaths from all causes do not pass for the epidemic's. Returns the cause in words, if it is known.
    /// </summary>
    public string? Check(Candidate chosen)
    {
        if (!kind.IsOfDeaths())
        {
            return null;
        }

        var cause = WantsAllCauses ? Cause.All : CauseOf(chosen);
        var isNamed = options.Filters.Values.Concat(options.Columns.Value)
            .Intersect(chosen.OwnLabels, StringComparer.OrdinalIgnoreCase)
            .Select(Labels.Key)
            .Any(label => Causes.AllCauses.IsMatch(label) || Subjects.NamesOwn(label, kind));
        if (cause == Cause.All && !WantsAllCauses && !isNamed)
        {
            log.Warn(chosen.Sheet.Position,
                $"the table counts deaths from all causes. {ReadOptions.Name("all_causes")} confirms that it is wanted.");
        }

        if (cause == Cause.Unstated && options.Cause is null && chosen.Sheet.Name is not null)
        {
            CheckAgainstOtherSheets(chosen);
        }

        var words = cause switch
        {
            Cause.Epidemic => "COVID-19",
            Cause.All => "all causes",
            _ => options.Cause ?? chosen.Facets.FirstOrDefault(Causes.IsCauseColumn)?.Value,
        };
        log.Note("Cause", words ?? "not stated, and taken to be the epidemic");
        return words;
    }

    private static Cause CauseOf(Candidate candidate) => Causes.IsEpidemicTotal(candidate) ? Cause.Epidemic : candidate.Cause;

    private static IReadOnlyList<Sheet> WholeWorkbook(Sheet sheet)
    {
        try
        {
            return sheet.LoadWorkbook?.Invoke() ?? [];
        }
        catch (InputException)
        {
            // The sheet may have been named because the others are too large to load.
            return [];
        }
    }

    private void KeepNamed(Shortlist list, string cause)
    {
        if (list.Prefer(candidate => Mentions(candidate.OwnKey, cause)
            || (candidate.Cause != Cause.Other && !Causes.AllCauses.IsMatch(candidate.OwnKey) && IsTitled(candidate))))
        {
            list.Prefer(candidate => candidate.OwnLabels.Any(label => Labels.Same(label, cause)));
            return;
        }

        if (!list.Left.All(candidate => candidate.Cause == Cause.Unstated))
        {
            var named = list.Left.SelectMany(candidate => candidate.Facets.Where(Causes.IsCauseColumn), (_, facet) => facet.Value).ToList();
            var choices = named.Count > 0 ? $"Its causes are {Labels.List(named, cause)}." : list.Listing();
            throw new InputException(path, $"no table is of the cause '{cause}'. {choices}") { TableAbsent = true };
        }

        log.Warn(path, $"the file does not say what cause it counts, so it was taken to be '{cause}'.");

        bool IsTitled(Candidate candidate) =>
            !Causes.Epidemic.IsMatch(candidate.OwnKey) && candidate.Descriptions.Any(text => Mentions(text, cause));
    }

    /// <summary>A workbook that labels the epidemic's deaths where it has them leaves its tables of all causes without a label.</summary>
    private void CheckAgainstOtherSheets(Candidate chosen)
    {
        var others = layouts.Select(layout => layout.Panel.Sheet).Concat(WholeWorkbook(chosen.Sheet))
            .Where(sheet => !sheet.IsHidden && sheet.Name != chosen.Sheet.Name)
            .DistinctBy(sheet => sheet.Name)
            .Where(sheet => sheet.Rows.Any(row => row.Any(cell => cell.IsTyped)))
            .Select(sheet => new { Name = sheet.Name!, Keys = Texts(sheet).Select(Labels.Key).ToList() })
            .ToList();
        if (others.Find(sheet => sheet.Keys.Exists(Causes.Epidemic.IsMatch)) is not { } labelled)
        {
            return;
        }

        var problem = $"this table names no cause of death, while the sheet '{labelled.Name}' names COVID-19";
        var remedy = $"Set {ReadOptions.Name("all_causes")} if it is wanted as such, or {ReadOptions.Name("cause")} to say what it counts.";
        if (labelled.Keys.Exists(AllCausesLabel.IsMatch))
        {
            throw new InputException(chosen.Sheet.Position, $"{problem} beside all causes, so this one counts all causes. {remedy}");
        }

        log.Warn(chosen.Sheet.Position, $"{problem}, so this one may count all causes. {remedy}");

        static IEnumerable<string> Texts(Sheet sheet) =>
            sheet.Rows.SelectMany(row => row).Where(cell => !cell.IsTyped).Select(cell => cell.Text).Distinct().Append(sheet.Name!);
    }

    private static Regex AllCausesLabel { get; } = Pattern.Of("^(deaths,? (from )?)?all[ -]causes?( deaths)?$");

    private static Regex EpidemicName { get; } = Pattern.Of("^(covid([ -]?19)?|coronavirus|sars-cov-2)$");
}
