using EpiFlow.Inference.Posteriors;
using EpiFlow.Ingest;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;
using EpiFlow.Pipelines.Data.Ingesting;
using EpiFlow.Pipelines.Data.Observing;
using EpiFlow.Pipelines.Modelling;
using EpiFlow.Pipelines.Settings;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Pipelines.Simulating;

/// <summary>Draws epidemics from a variant's model, and makes an input folder of the first. It reads none of the observed files.</summary>
internal sealed class Simulation
{
    public const string Trajectories = "trajectories.csv";
    public const string Input = "input";

    private readonly Workspace _workspace;
    private readonly SimulateSettings _settings;
    private readonly SyntheticStudy _study;
    private readonly ObserveResult _data;
    private readonly VariantModel _model;

    public Simulation(Workspace workspace)
    {
        var pipeline = workspace.Pipeline;
        (_workspace, _settings) = (workspace, pipeline.Simulate);
        var periods = _settings.Periods ?? pipeline.Data.Window.Periods + pipeline.Stages.Forecast.Periods
            ?? throw pipeline.Root["simulate"]["periods"].Expected("how many periods to draw, since the window has no end");
        _study = new(workspace, periods, asFiled: true);
        (_data, _model) = (_study.Data, _study.Model);
    }

    public string Variant => _model.Name;

    /// <summary>Replaces the pipeline's <c>simulation</c> folder, and returns its path.</summary>
    public string Write(string? parameterFile, int runs, Action<string> warn)
    {
        var values = Values(parameterFile);
        var problem = new Problem(_model.Definition, _data.Fitted.Series);
        var (execution, epidemics) = (_workspace.ExecutionOf($"simulate {Variant}"), new Epidemic[runs]);
        execution.For(runs, () => problem.Model, (model, run) =>
        {
            var epidemic = Epidemic.Simulate(model, values, _settings.Method, new RandomStream(execution.Seed, (ulong)run));
            epidemics[run] = epidemic with { People = [.. epidemic.People.Where((_, day) => day % _settings.PeriodDays == 0)] };
        });

        using var turn = _workspace.TakeTurn(warn);
        var folder = Path.Combine(_workspace.Output, "simulation");
        AtomicFolder.Replace(folder, draft =>
        {
            WriteTrajectories(Path.Combine(draft, Trajectories), epidemics);
            CsvFile.Write(
                Path.Combine(draft, "parameters.csv"),
                _model.Parameters.Index().Aggregate(
                    Table.Of([values]), (table, each) => table.With(each.Item.Name, row => row[each.Index])));
            WriteInput(Path.Combine(draft, Input), epidemics[0]);
        });
        if (ReadBack(Path.Combine(folder, Input), epidemics[0]) is { } mismatch)
        {
            warn($"As its sources are set, this pipeline cannot read the synthetic files back: {mismatch}");
        }

        if (epidemics[0].Series.All(series => series.Count > 1 && series.All(period => period.SequenceEqual(series[0]))))
        {
            warn("No series changes in this epidemic. Check the initial state: in a simulation, every <series>_at_start is 0.");
        }

        return folder;
    }

    private double[] Values(string? parameterFile)
    {
        if (parameterFile is null)
        {
            var given = _study.GivenValues();
            return [.. _model.Parameters.Select(parameter => given.GetValueOrDefault(parameter.Name, parameter.Prior.Quantile(0.5)))];
        }

        var rows = ParameterFile.Read(parameterFile, [.. _model.Parameters.Select(parameter => parameter.Name)], _workspace.Cancellation);
        return rows is [var row]
            ? row
            : throw new InputException(parameterFile, $"expected one row of values, but found {rows.Count}. Keep one.");
    }

    private void WriteTrajectories(string path, Epidemic[] epidemics)
    {
        var rows =
            from run in epidemics.Index()
            from state in run.Item.People.Index()
            from stage in _model.Definition.Classes.Index()
            from cohort in _model.Definition.Cohorts.Index()
            let people = state.Item[stage.Index][cohort.Index]
            select (Run: run.Index + 1, Day: state.Index * _settings.PeriodDays, Class: stage.Item, cohort.Item.Name, People: people);
        CsvFile.Write(path, Table.Of(rows)
            .With("run", row => (double)row.Run)
            .With("day", row => (double)row.Day)
            .With("date", row => _data.Dated ? _data.Start.AddDays(row.Day) : null)
            .With("class", row => row.Class)
            .With("cohort", row => row.Name)
            .With("people", row => row.People));
    }

    private void WriteInput(string folder, Epidemic epidemic)
    {
        var (sources, start) = (_workspace.Pipeline.Root["sources"], _workspace.Pipeline.Root["window"]["start"].AsNumber());
        var (series, cohorts) = (_workspace.Pipeline.Data.Observations, _model.Definition.Cohorts.Select(cohort => cohort.Name).ToList());

        // The model describes what is left after a subtraction, so the counts that the pipeline takes away are written as zeros.
        var subtracted = series.Index().Where(each => each.Item.Subtract is not null).DistinctBy(each => each.Item.Subtract!.Source);
        var tables = series
            .Select((each, k) => new SyntheticTable(
                sources[each.Source], Ends(k), cohorts, [each.AtStart(epidemic, _model.Definition), .. epidemic.Series[k]]))
            .Concat(subtracted.Select(each => new SyntheticTable(
                sources[each.Item.Subtract!.Source], Ends(each.Index), [], Ends(each.Index).ConvertAll(_ => new double[1]))));
        foreach (var file in IngestStage.Files(_study.Unobserved, _workspace.Input).DistinctBy(file => file.Name))
        {
            if (Within(file.Name) is { } copy)
            {
                AtomicFile.Copy(Path.Combine(_workspace.Input, file.Name), copy);
            }
        }

        foreach (var file in tables.GroupBy(table => table.FileName))
        {
            var path = Within(file.Key) ?? throw file.First().Source["file"].Error("to simulate it, name a file inside the input folder.");
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            SyntheticTable.Write(path, [.. file]);
        }

        List<object> Ends(int k) =>
        [
            .. Enumerable.Range(0, epidemic.Series[k].Count + 1).Select(period => period * (int)_data.Fitted.Series[k].Period)
                .Select(day => start is { } first ? first + day : (object)_data.Start.AddDays(day)),
        ];

        // A source may name a file anywhere, and real data must never be overwritten.
        string? Within(string name) => Path.IsPathRooted(name) || name.Split('/').Contains("..") ? null : Path.Combine(folder, name);
    }

    /// <summary>How the pipeline's reading of the files differs from what was drawn; null if it does not.</summary>
    private string? ReadBack(string folder, Epidemic epidemic)
    {
        try
        {
            var settings = _workspace.Pipeline.Data;
            var read = ObserveStage.Run(settings, IngestStage.Run(settings, folder, asOf: null, _workspace.Cancellation)).Fitted.Series;
            var differs = read.Where((series, k) => series.Values.Zip(Totals(series, k)).Any(both => both.First.Sum() != both.Second));
            return differs.FirstOrDefault() is { } series ? $"the counts of {series.Name} come out differently." : null;
        }
        catch (Exception error) when (error is InputException or PipelineException)
        {
            return error.Message;
        }

        IEnumerable<double> Totals(ObservedSeries read, int k) => epidemic.Series[k]
            .Select(period => period.Sum())
            .Chunk(Math.Max(1, (int)(read.Period / _data.Fitted.Series[k].Period)))
            .Select(parts => read.Kind == SeriesKind.Level ? parts[^1] : parts.Sum());
    }
}
