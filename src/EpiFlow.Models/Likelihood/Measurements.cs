using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;

namespace EpiFlow.Models.Likelihood;

/// <summary>Rows of one series in one period that are conditioned on together. There are never more of them than cohorts.</summary>
/// <param name="First">The place of its first row among all the data.</param>
internal sealed record Batch(int Stop, Reading Reading, int First, int[] Rows, FilterCell[][] Cells);

/// <summary>The data as one vector in order of time, without the missing values, beside their means on a path.</summary>
internal sealed class Measurements
{
    private readonly MeanPath _path;
    private readonly int _width;

    public Measurements(MeanPath path)
    {
        (_path, _width) = (path, path.Model.Width);
        var (batches, data) = (new List<Batch>(), new List<double>());
        foreach (var (stop, reading) in path.Stops.SelectMany((stop, index) => stop.Readings.Select(reading => (index, reading))))
        {
            var filter = path.Model.Filters[reading.Series];
            var values = filter.Series.Values.ElementAtOrDefault(reading.Period) ?? [];
            foreach (var rows in Enumerable.Range(0, values.Length).Where(row => values[row] is not null).Chunk(path.Model.Cohorts))
            {
                batches.Add(new(stop, reading, data.Count, rows, [.. rows.Select(row => filter.Rows[row])]));
                data.AddRange(rows.Select(row => values[row]!.Value));
            }
        }

        (Batches, Data, Means) = ([.. batches], [.. data], new double[data.Count]);
    }

    public Batch[] Batches { get; }

    public double[] Data { get; }

    public double[] Means { get; }

    public int Count => Data.Length;

    /// <summary>Reads the means off the path, which must have been solved.</summary>
    public void Update()
    {
        foreach (var batch in Batches)
        {
            for (var k = 0; k < batch.Rows.Length; k++)
            {
                Means[batch.First + k] = Apply(batch.Cells[k], _path.StateAt(batch.Stop));
            }
        }
    }

    /// <summary>A row of the filter matrix times a state.</summary>
    public double Apply(FilterCell[] row, ReadOnlySpan<double> state)
    {
        var sum = 0.0;
        foreach (var cell in row)
        {
            sum += cell.Weight * state[(cell.Slot * _width) + cell.Cohort];
        }

        return sum;
    }

    /// <summary>Adds a multiple of a row of the filter matrix to a state.</summary>
    public void AddRow(FilterCell[] row, double factor, Span<double> state)
    {
        foreach (var cell in row)
        {
            state[(cell.Slot * _width) + cell.Cohort] += factor * cell.Weight;
        }
    }

    /// <summary>Each datum's series, row and day.</summary>
    public IEnumerable<(string Series, string Row, double Day)> Labels() =>
        from batch in Batches
        let series = _path.Model.Filters[batch.Reading.Series].Series
        from row in batch.Rows
        select (series.Name, series.Filter[row].Label, _path.Stops[batch.Stop].Day);
}
