using EpiFlow.Inference.Posteriors;
using EpiFlow.Ingest;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;
using EpiFlow.Pipelines.Data.Ingesting;
using EpiFlow.Pipelines.Data.Observing;
using EpiFlow.Pipelines.Data.Settings;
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
    private readonly IReadOnlyList<SeriesSettings> _series;
    private readonly int _periods;
    private readonly DataSettings _unobserved;
    private readonly ObserveResult _data;
    private readonly VariantModel _model;

    public Simulation(Workspace workspace)
    {
        var (pipeline, root) = (workspace.Pipeline, workspace.Pipeline.Root);
        (_workspace, _settings) = (workspace, pipeline.Simulate);
        var variant = pipeline.Overrides.Variants.Count == 0 && _settings.Variant is { } name
            ? pipeline.Variants.Single(each => each.Name == name)
            : pipeline.SoleVariant();
        _series = pipeline.Data.Observations;
        _periods = _settings.Periods ?? pipeline.Data.Window.Periods + pipeline.Stages.Forecast.Periods
            ?? throw root["simulate"]["periods"].Expected("how many periods to draw, since the window has no end");

        var observed = _series.Select(series => series.Source).Concat(Subtracted).ToList();
        var rest = root.Without(["observations"]).With("sources", root["sources"].Without(observed));
        _unobserved = DataSettings.Read(rest.Assign($"window.periods={_periods}"));
        var ingested = IngestStage.Run(_unobserved, workspace.Input, pipeline.Overrides.AsOf, workspace.Cancellation);
        var data = ObserveStage.Run(_unobserved, ingested);
        var nobody = _series.ToDictionary(series => $"{series.Name}_at_start", _ => new double[data.Fitted.Cohorts.Count]);
        var constants = data.Constants.Concat(nobody).ToDictionary();
        var blank = _series.Select(series => series.Unobserved(data.Fitted.Cohorts, _periods, _settings.PeriodDays)).ToList();
        _data = data with { Constants = constants, Fitted = data.Fitted with { Constants = constants, Series = blank } };
        _model = ModelReader.Read(variant, _data);
    }

    public string Variant => _model.Name;

    /// <summary>The sources whose counts the pipeline takes away. The model describes what is left, so they are written as zeros.</summary>
    private IEnumerable<string> Subtracted => _series.Select(series => series.Subtract?.Source).OfType<string>().Distinct();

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

        return folder;
    }

    private double[] Values(string? parameterFile)
    {
        if (parameterFile is null)
        {
            var root = _workspace.Pipeline.Root;
            var variants = root["variants"].Entries.Select(variant => variant.Value).Append(root["model"]);
            var inferred = variants.SelectMany(model => model["parameters"].Entries).Where(entry => entry.Value.IsMap);
            return _settings.ValuesFor(_model, inferred.Select(entry => entry.Name));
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
        var days = Enumerable.Range(0, _periods + 1).Select(period => period * _settings.PeriodDays);
        List<object> ends = [.. days.Select(day => start is { } first ? first + day : (object)_data.Start.AddDays(day))];
        var cohorts = _model.Definition.Cohorts.Select(cohort => cohort.Name).ToList();
        var tables = _series
            .Select((series, index) => new SyntheticTable(
                sources[series.Source], ends, cohorts, [series.AtStart(epidemic, _model.Definition), .. epidemic.Series[index]]))
            .Concat(Subtracted.Select(source => new SyntheticTable(sources[source], ends, [], [.. ends.Select(_ => new double[1])])));
        foreach (var file in IngestStage.Files(_unobserved, _workspace.Input).DistinctBy(file => file.Name))
        {
            if (Within(file.Name) is { } copy)
            {
                using var original = File.OpenRead(Path.Combine(_workspace.Input, file.Name));
                AtomicFile.Write(copy, original.CopyTo);
            }
        }

        foreach (var file in tables.GroupBy(table => table.FileName))
        {
            var path = Within(file.Key) ?? throw file.First().Source["file"].Error("to simulate it, name a file inside the input folder.");
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            SyntheticTable.Write(path, [.. file]);
        }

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
            var differs = read.Where((series, index) =>
                series.Values.Zip(epidemic.Series[index]).Any(both => both.First.Sum() != both.Second.Sum()));
            return differs.FirstOrDefault() is { } series ? $"the counts of {series.Name} come out differently." : null;
        }
        catch (Exception error) when (error is InputException or PipelineException)
        {
            return error.Message;
        }
    }
}
