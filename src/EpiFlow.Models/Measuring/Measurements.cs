using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;

namespace EpiFlow.Models.Measuring;

/// <summary>Rows of one series in one period that are conditioned on together. There are never more of them than cohorts.</summary>
/// <param name="first">The place of its first row among all the data.</param>
internal sealed class Batch(int stop, int series, int first, int[] rows, FilterMatrix filter)
{
    public int Stop { get; } = stop;

    public int Series { get; } = series;

    public int First { get; } = first;

    public int[] Rows { get; } = rows;

    /// <summary>Those rows of the filter matrix, weighted by the share that is reported.</summary>
    public FilterCell[][] Cells { get; } = [.. rows.Select(row => filter.Rows[row].ToArray())];

    public double[] Means { get; } = new double[rows.Length];

    /// <summary>The variance that reporting adds to each row alone.</summary>
    public double[] Variances { get; } = new double[rows.Length];

    /// <summary>The relative variance that reporting adds to all rows in common.</summary>
    public double SharedVariance { get; set; }

    /// <summary>The covariance that reporting adds between two of its rows.</summary>
    public double Noise(int i, int j) => (i == j ? Variances[i] : 0) + (SharedVariance * Means[i] * Means[j]);
}

/// <summary>The data as one vector in order of time, without the missing values, beside their means on a path.</summary>
internal sealed class Measurements
{
    private readonly MeanPath _path;
    private readonly int _width;

    public Measurements(MeanPath path)
    {
        _path = path;
        _width = path.Model.Width;
        Ascertainments = [.. path.Model.Filters.Select(filter =>
            filter.Reports?.TimedAscertainment is { } timed ? new PathAscertainment(path, path.Rates[timed]) : null)];
        ObservationModels = [.. path.Model.Filters.Zip(Ascertainments, (filter, timed) => new ObservationModel(path.Rates, filter, timed))];
        var batches = new List<Batch>();
        var data = new List<double>();
        foreach (var (stop, reading) in path.Stops.SelectMany((stop, index) => stop.Readings.Select(reading => (index, reading))))
        {
            var filter = path.Model.Filters[reading.Series];
            var values = filter.Series.Values.ElementAtOrDefault(reading.Period) ?? [];
            foreach (var rows in Enumerable.Range(0, values.Length).Where(row => values[row] is not null).Chunk(path.Model.Cohorts))
            {
                batches.Add(new(stop, reading.Series, data.Count, rows, filter));
                data.AddRange(rows.Select(row => values[row]!.Value));
            }
        }

        Batches = [.. batches];
        Data = [.. data];
        Means = new double[data.Count];
    }

    /// <summary>One for each series.</summary>
    public ObservationModel[] ObservationModels { get; }

    /// <summary>One for each series; null where its ascertainment is the same throughout a period.</summary>
    public IPeriodAscertainment?[] Ascertainments { get; }

    public Batch[] Batches { get; }

    public double[] Data { get; }

    public double[] Means { get; }

    public int Count => Data.Length;

    /// <summary>Reads the means and the reporting noise off the path, which must have been solved.</summary>
    public void Update()
    {
        foreach (var batch in Batches)
        {
            Update(batch);
        }
    }

    /// <summary>The same for one batch, whose stop the path must have reached.</summary>
    public void Update(Batch batch)
    {
        var observation = ObservationModels[batch.Series];
        var node = _path.NodeOf(batch.Stop);
        var state = _path.StateAt(batch.Stop);
        for (var k = 0; k < batch.Rows.Length; k++)
        {
            Means[batch.First + k] = batch.Means[k] = observation.Mean(node, batch.Rows[k], state);
            if (!observation.IsExact)
            {
                batch.Variances[k] = observation.Variance(node, batch.Rows[k], state, batch.Means[k]);
                Weigh(batch.Cells[k], batch.Series, batch.Rows[k], node);
            }
        }

        batch.SharedVariance = observation.IsExact ? 0 : observation.SharedVariance(node);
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

    /// <summary>About what one event comes to in each datum's units: 1 for a count, and less for a rate.</summary>
    public double[] EventSizes() =>
    [
        .. from batch in Batches
           let filter = _path.Model.Filters[batch.Series]
           from row in batch.Rows
           select filter.Series.Per / filter.Populations[row] ?? 1,
    ];

    /// <summary>Each datum's series, row and day.</summary>
    public IEnumerable<(string Series, string Row, double Day)> Labels() =>
        from batch in Batches
        let series = _path.Model.Filters[batch.Series].Series
        from row in batch.Rows
        select (series.Name, series.Filter[row].Label, _path.Stops[batch.Stop].Day);

    private void Weigh(FilterCell[] weighted, int series, int row, int node)
    {
        var cells = _path.Model.Filters[series].Rows[row];
        for (var k = 0; k < cells.Length; k++)
        {
            weighted[k] = cells[k] with { Weight = ObservationModels[series].Weight(node, row, cells[k]) };
        }
    }
}
