using System.Globalization;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Hubs;

/// <summary>The rows of a hub's file, in either layout.</summary>
internal static class HubTable
{
    private const string Missing = "NA";

    public static Table Of(IReadOnlyList<HubTask> tasks, HubLayout layout, int periodDays) =>
        layout == HubLayout.Legacy ? Legacy(tasks, periodDays) : Hubverse(tasks);

    private static Table<Row> Hubverse(IReadOnlyList<HubTask> tasks)
    {
        var table = Table.Of(tasks.SelectMany(Rows));
        foreach (var column in tasks[0].Ids.Keys)
        {
            table = table.With(column, row => Cell(column, row.Task.Ids[column]));
        }

        return table.With("output_type", _ => "quantile").With("output_type_id", row => row.Level).With("value", row => row.Value);
    }

    /// <summary>The median is repeated as the point forecast, which has no level.</summary>
    private static Table<Row> Legacy(IReadOnlyList<HubTask> tasks, int periodDays)
    {
        var unit = periodDays == 1 ? "day" : "wk";
        var rows = tasks.SelectMany(task =>
            Rows(task).Prepend(new Row(task, null, task.Quantiles.Single(each => each.Level == 0.5).Value)));
        return Table.Of(rows)
            .With(tasks[0].Ids.GetAt(0).Key, row => row.Task.Ids.GetAt(0).Value)
            .With(HubTask.Target, row => $"{row.Task.Ids[HubTask.Horizon]} {unit} ahead {row.Task.Ids[HubTask.Target]}")
            .With(HubTask.TargetEndDate, row => row.Task.Ids[HubTask.TargetEndDate])
            .With(HubTask.Location, row => row.Task.Ids[HubTask.Location])
            .With("type", row => row.Level is null ? "point" : "quantile")
            .With("quantile", row => (object?)row.Level ?? Missing)
            .With("value", row => row.Value);
    }

    // As text, a negative horizon would get the apostrophe that guards spreadsheets against formulas.
    private static object Cell(string column, string? value) =>
        value is null ? Missing : column == HubTask.Horizon ? int.Parse(value, CultureInfo.InvariantCulture) : value;

    private static IEnumerable<Row> Rows(HubTask task) => task.Quantiles.Select(quantile => new Row(task, quantile.Level, quantile.Value));

    private sealed record Row(HubTask Task, double? Level, double Value);
}
