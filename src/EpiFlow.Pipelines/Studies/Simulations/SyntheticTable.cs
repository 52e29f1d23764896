using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Pipelines.Studies.Simulations;

/// <summary>Made-up counts for a source, written in the form that the source's settings describe.</summary>
/// <param name="Source">The source's entry in the pipeline file.</param>
/// <param name="Ends">Each period's last day, as a date or as a day's number.</param>
/// <param name="Groups">The cohorts; empty for a source that has totals only.</param>
/// <param name="Counts">By period and group.</param>
internal sealed record SyntheticTable(
    Setting Source, IReadOnlyList<object> Ends, IReadOnlyList<string> Groups, IReadOnlyList<double[]> Counts)
{
    /// <summary>The source's file, or one that its pattern matches or its folder holds.</summary>
    public string FileName
    {
        get
        {
            var name = Source["file"].Text().Replace("*", "synthetic").Replace('?', 'x').Replace('\\', '/');
            return name.EndsWith('/') ? $"{name}synthetic.csv" : name;
        }
    }

    public string Noun => Source["kind"].Text().Replace('-', ' ').ToLowerInvariant();

    /// <summary>Writes tables that share a file: sheets of a workbook, or a long CSV table.</summary>
    public static void Write(string path, IReadOnlyList<SyntheticTable> tables)
    {
        if (Path.GetExtension(path).StartsWith(".xls", StringComparison.OrdinalIgnoreCase))
        {
            SyntheticWorkbook.Write(path, tables);
        }
        else
        {
            var table = tables is [var only] ? only : throw tables[1].Source.Error("to simulate it, give it a file of its own.");
            CsvFile.Write(path, table.Long());
        }
    }

    /// <summary>A count as the file gives it, which may be as a running total.</summary>
    public double Value(int period, int group) =>
        Source["cumulative"].Flag() ? Counts.Take(period + 1).Sum(counts => counts[group]) : Counts[period][group];

    private Table<(int Period, int Group)> Long()
    {
        var columns = Source["columns"];
        var cells = Ends.SelectMany((_, period) => Counts[period].Select((_, group) => (Period: period, Group: group)));
        var grouping = columns["age"].Text(columns["cohort"].Text(Groups.All(name => char.IsAsciiDigit(name[0])) ? "age" : "cohort"));
        return Table.Of(cells)
            .With(columns["day"].Text(columns["date"].Text(Ends[0] is DateOnly ? "period_end" : "day")), cell => Ends[cell.Period])
            .WithIf(Groups.Count > 0, grouping, cell => Groups[cell.Group])
            .With(columns["value"].Texts() is [var heading] ? heading : Noun, cell => Value(cell.Period, cell.Group));
    }
}
