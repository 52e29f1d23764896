using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Models;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>A source's counts by the rows of its filter matrix, and the cohorts that each row adds up. No count is ever split.</summary>
internal sealed record SeriesRows(CountTable Counts, IReadOnlyList<int[]> Cohorts)
{
    /// <summary>A last band that goes as far as this, such as 85-99, is as good as open.</summary>
    private const int Oldest = 99;

    public static SeriesRows Of(SourceData source, Population population, Remarks remarks)
    {
        var table = Filled(source.Table.Counts(), source, remarks);
        var rows = table.Groups is [var only] && only == Group.Everyone ? [Everyone(population)]
            : table.Ages is { } bands && population.Ages is { } ages ? ByAge(bands, ages, population, source, remarks)
            : ByName(table, population, source);
        var unobserved = population.Cohorts.Where((_, index) => !rows.Any(row => row.Cohorts.Contains(index)))
            .Select(cohort => cohort.Name);
        var unused = table.Groups.Where((_, index) => !rows.Any(row => row.Members.Contains(index))).Select(group => group.Name);
        if (unobserved.Any())
        {
            remarks.Warnings.Add($"{source.Position}: there are no counts for the cohorts {Labels.List(unobserved)}, which go unobserved.");
        }

        if (unused.Any())
        {
            remarks.Warnings.Add($"{source.Position}: the counts for {Labels.List(unused)} make up no whole cohort, and were left out.");
        }

        var merged = table.Merge([.. rows.Select(row => (new Group(row.Label, null), row.Members))]);
        return new SeriesRows(Filled(merged, source, remarks), [.. rows.Select(row => row.Cohorts)]);
    }

    private static Row Everyone(Population population) =>
        new(population.Cohorts is [var only] ? only.Name : Group.Everyone.Name, [0], [.. Enumerable.Range(0, population.Cohorts.Count)]);

    private static List<Row> ByAge(AgeBand[] bands, AgeBand[] ages, Population population, SourceData source, Remarks remarks)
    {
        bands[^1] = bands[^1].To >= Oldest && ages[^1].To is null ? bands[^1] with { To = null } : bands[^1];
        var rows = AgeBand.Common(bands, ages).Select(band => new Row(Label(band), Inside(band, bands), Inside(band, ages))).ToList();
        Note(row => row.Members, index => bands[index].ToString(), $"Age bands of '{source.Name}' were added up");
        Note(row => row.Cohorts, index => population.Cohorts[index].Name, $"Cohorts that '{source.Name}' does not tell apart were merged");
        return rows.Count > 0
            ? rows
            : throw new InputException(
                source.Position, $"the age bands ({string.Join(", ", bands)}) make up no whole cohort. Change 'cohorts'.");

        string Label(AgeBand band) => Inside(band, ages) is [var only] ? population.Cohorts[only].Name : band.ToString();

        static int[] Inside(AgeBand band, AgeBand[] parts) =>
            [.. Enumerable.Range(0, parts.Length).Where(index => band.Contains(parts[index]))];

        void Note(Func<Row, int[]> parts, Func<int, string> name, string what)
        {
            var merged = rows.Where(row => parts(row).Length > 1)
                .Select(row => $"{row.Label} from {string.Join(", ", parts(row).Select(name))}");
            if (merged.Any())
            {
                remarks.Notes.Add($"{what}: {string.Join("; ", merged)}.");
            }
        }
    }

    private static List<Row> ByName(CountTable table, Population population, SourceData source)
    {
        var names = population.Cohorts.Select(cohort => cohort.Name).ToList();
        if (population.Ages is [{ From: 0, To: null }] && !table.Groups.Any(group => Labels.Same(group.Name, names[0])))
        {
            return [Everyone(population) with { Members = [.. Enumerable.Range(0, table.Groups.Count)] }];
        }

        var rows = table.Groups.Select((group, member) => names.FindIndex(name => Labels.Same(name, group.Name)) is >= 0 and var cohort
            ? new Row(names[cohort], [member], [cohort])
            : throw new InputException(source.Position, $"there is no cohort '{group.Name}'. {Spelling.Suggest(group.Name, names)}"));
        return [.. rows.OrderBy(row => row.Cohorts[0])];
    }

    /// <summary>
    /// A total proves the missing counts if it leaves nothing for them, or if only one is missing and totals elsewhere are exact.
    /// </summary>
    private static CountTable Filled(CountTable table, SourceData source, Remarks remarks)
    {
        var areExact = table.Periods.All(period => period.Values.Contains(null) || period.Remainder is null or 0);
        var periods = table.Periods.Select(period =>
            period.Remainder == 0 || (areExact && period.Remainder > 0 && period.Values.Count(value => value is null) == 1)
                ? period with { Values = [.. period.Values.Select(value => value ?? period.Remainder)] }
                : period).ToList();
        if (Missing(table.Periods) - Missing(periods) is > 0 and var filled)
        {
            remarks.Notes.Add($"The totals of '{source.Name}' proved {Figures.Count(filled, "missing count")}, now filled in.");
        }

        return table with { Periods = periods };

        static int Missing(IEnumerable<PeriodCounts> periods) => periods.Sum(period => period.Values.Count(value => value is null));
    }

    /// <summary>A row adds up some of the source's groups, its members, and stands for some cohorts. Both are given by index.</summary>
    private sealed record Row(string Label, int[] Members, int[] Cohorts);
}
