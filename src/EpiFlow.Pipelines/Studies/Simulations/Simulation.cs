using EpiFlow.Inference.Posteriors;
using EpiFlow.Ingest;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Pipelines.Studies.Simulations;

/// <summary>Draws epidemics from a variant's model, and makes an input folder of the first. It reads none of the observed files.</summary>
internal sealed class Simulation
{
    public const string Trajectories = "trajectories.csv";
    public const string Series = "series.csv";
    public const string Input = "input";

    private readonly Workspace _workspace;
    private readonly SimulateSettings _settings;
    private readonly SyntheticStudy _study;
    private readonly ObserveResult _data;
    private readonly VariantModel _model;

    public Simulation(Workspace workspace)
    {
        var pipeline = workspace.Pipeline;
        _workspace = workspace;
        _settings = pipeline.Simulate;
        var periods = _settings.Periods ?? pipeline.Data.Window.Periods + pipeline.Stages.Forecast.Periods
            ?? throw pipeline.Root["simulate"]["periods"].Expected("how many periods to draw, since the window has no end");
        _study = new(workspace, periods, asFiled: true);
        _data = _study.Data;
        _model = _study.Model;
    }

    public string Variant => _model.Name;

    /// <summary>Replaces the pipeline's <c>simulation</c> folder, and returns its path.</summary>
    /// <param name="fromPrior">Each run draws its own values from the priors, in place of any that are given.</param>
    public string Write(string? parameterFile, bool fromPrior, int runs, Action<string> warn)
    {
        var given = fromPrior ? [] : _model.Parameters.Select(parameter => parameter.Name).Zip(Values(parameterFile)).ToDictionary();
        var problem = new Problem(_model.Definition, _data.Fitted.Series);
        var execution = _workspace.ExecutionOf($"simulate {Variant}");
        var values = new double[runs][];
        var epidemics = new Epidemic[runs];
        execution.For(runs, () => problem.Model, (model, run) =>
        {
            var random = new RandomStream(execution.Seed, (ulong)run);
            var drawn = PriorPredictive.Draw(model, given, _settings.Method, lastDay: 0, random, execution.Cancellation);
            values[run] = drawn.Values;
            epidemics[run] = drawn.Epidemic with { People = [.. drawn.Epidemic.People.Where((_, day) => day % _settings.PeriodDays == 0)] };
        });

        using var folderLock = _workspace.AcquireLock(warn);
        var folder = Path.Combine(_workspace.Output, "simulation");
        var input = new SyntheticInput(_workspace, _study, epidemics[0]);
        AtomicFolder.Replace(folder, draft =>
        {
            WriteTrajectories(Path.Combine(draft, Trajectories), epidemics);
            WriteValues(Path.Combine(draft, "parameters.csv"), fromPrior ? values : values[..1]);
            WriteSeries(Path.Combine(draft, Series), epidemics);
            input.Write(Path.Combine(draft, Input));
        });
        if (input.Mismatch(Path.Combine(folder, Input)) is { } mismatch)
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

    private void WriteValues(string path, double[][] values) => CsvFile.Write(
        path, _model.Parameters.Index().Aggregate(Table.Of(values), (table, each) => table.With(each.Item.Name, row => row[each.Index])));

    private void WriteSeries(string path, Epidemic[] epidemics)
    {
        var rows =
            from run in epidemics.Index()
            from series in _data.Fitted.Series.Zip(run.Item.Series)
            from period in series.Second.Index()
            from row in series.First.Filter.Zip(period.Item)
            select (
                Run: run.Index + 1,
                Day: series.First.PeriodEnd(period.Index),
                Series: series.First.Name,
                Cohort: row.First.Label,
                Value: row.Second);
        CsvFile.Write(path, Table.Of(rows)
            .With("run", row => (double)row.Run)
            .With("day", row => row.Day)
            .With("date", row => _data.Dated ? _data.Start.AddDays((int)row.Day) : null)
            .With("series", row => row.Series)
            .With("cohort", row => row.Cohort)
            .With("value", row => row.Value));
    }

    private void WriteTrajectories(string path, Epidemic[] epidemics)
    {
        var rows =
            from run in epidemics.Index()
            from state in run.Item.People.Index()
            from compartment in _model.Definition.Classes.Index()
            from cohort in _model.Definition.Cohorts.Index()
            select (
                Run: run.Index + 1,
                Day: state.Index * _settings.PeriodDays,
                Class: compartment.Item,
                Cohort: cohort.Item.Name,
                People: state.Item[compartment.Index][cohort.Index]);
        CsvFile.Write(path, Table.Of(rows)
            .With("run", row => (double)row.Run)
            .With("day", row => (double)row.Day)
            .With("date", row => _data.Dated ? _data.Start.AddDays(row.Day) : null)
            .With("class", row => row.Class)
            .With("cohort", row => row.Cohort)
            .With("people", row => row.People));
    }
}
