using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Studies.Simulations;

/// <summary>One variant's model with series that have no data yet, ready to draw from. It reads none of the observed files.</summary>
internal sealed class SyntheticStudy
{
    private readonly Pipeline _pipeline;

    /// <param name="workspace">The pipeline, whose <c>simulate</c> section chooses the variant unless the command line does.</param>
    /// <param name="periods">How many of the first series' periods to cover. Every other series has its whole periods in that time.</param>
    /// <param name="asFiled">Whether a series has the periods of its source's file, where the pipeline would put those together.</param>
    public SyntheticStudy(Workspace workspace, int periods, bool asFiled)
    {
        _pipeline = workspace.Pipeline;
        var root = _pipeline.Root;
        var settings = _pipeline.Simulate;
        var series = _pipeline.Data.Observations;
        var variant = _pipeline.Overrides.Variants.Count == 0 && settings.Variant is { } name
            ? _pipeline.Variants.Single(each => each.Name == name)
            : _pipeline.SoleVariant();
        var days = periods * (series.Count > 0 ? Observed(series[0]) : throw root["observations"].Expected("a series to draw"));

        // Without observations a window counts weeks.
        var weeks = (days + WindowSettings.WeekDays - 1) / WindowSettings.WeekDays;
        var observed = series.SelectMany(each => new[] { each.Source, each.Subtract?.Source }).OfType<string>().ToList();
        var rest = root.Without(["observations"]).With("sources", root["sources"].Without(observed));
        Unobserved = DataSettings.Read(rest.Assign($"window.periods={weeks}"));
        var ingested = IngestStage.Run(Unobserved, workspace.Input, _pipeline.Overrides.AsOf, workspace.Cancellation);
        var data = ObserveStage.Run(Unobserved, ingested);
        var nobody = series.ToDictionary(each => SeriesSettings.AtStartName(each.Name), _ => new double[data.Fitted.Cohorts.Count]);
        var constants = data.Constants.Concat(nobody).ToDictionary();
        var blank = series.Select(each => Drawn(each) <= days
            ? each.Unobserved(data.Fitted.Cohorts, days / Drawn(each), Drawn(each))
            : throw new PipelineException(each.Position, $"no period of '{each.Name}' ends within {days} days. Lengthen the window."));
        Data = data with { Constants = constants, Fitted = data.Fitted with { Constants = constants, Series = [.. blank] } };
        Model = ModelReader.Read(variant, Data);

        int? Filed(SeriesSettings each) => _pipeline.Data.Sources.First(source => source.Name == each.Source).Options.Period;
        int Observed(SeriesSettings each) => each.Period ?? Filed(each) ?? settings.PeriodDays;
        int Drawn(SeriesSettings each) => (asFiled ? Filed(each) : null) ?? Observed(each);
    }

    /// <summary>The sources of the cohorts, matrices and input series.</summary>
    public DataSettings Unobserved { get; }

    public ObserveResult Data { get; }

    public VariantModel Model { get; }

    /// <summary>The values that <c>simulate.parameters</c> gives, by the names that results use.</summary>
    public Dictionary<string, double> GivenValues()
    {
        var variants = _pipeline.Root["variants"].Entries.Select(variant => variant.Value).Append(_pipeline.Root["model"]);
        var inferred = variants.SelectMany(model => model["parameters"].Entries).Where(entry => entry.Value.IsMap);
        return _pipeline.Simulate.ValuesFor(
            [.. Model.Parameters.Select(parameter => parameter.Name)], inferred.Select(entry => entry.Name));
    }
}
