using System.Globalization;
using EpiFlow.Forecasts.Decisions;
using EpiFlow.Forecasts.Ensembles;
using EpiFlow.Inference.Series;
using EpiFlow.Models;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Reports.Hubs;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>A pipeline file as it is to be run: with its model read in, and the command line's changes made.</summary>
internal sealed record Pipeline
{
    /// <summary>The newest format of pipeline and model files that this release reads.</summary>
    public const int Format = 1;

    public required PipelineFile File { get; init; }

    public string Name => File.Name;

    public required Overrides Overrides { get; init; }

    public required Setting Root { get; init; }

    public required string Title { get; init; }

    public required bool Synthetic { get; init; }

    public required ulong Seed { get; init; }

    public required DataSettings Data { get; init; }

    public required StageOptions Stages { get; init; }

    public required HubSettings Hub { get; init; }

    /// <summary>Null where the pipeline submits to no hub.</summary>
    public required HubOptions? Submission { get; init; }

    public required IReadOnlyList<Threshold> Thresholds { get; init; }

    public required RetentionSettings Keep { get; init; }

    public required SimulateSettings Simulate { get; init; }

    public required BacktestSettings Backtest { get; init; }

    /// <summary>The ready-made model's disease; null where the pipeline has a model of its own.</summary>
    public required NaturalHistory? Disease { get; init; }

    /// <summary>What is counted and where, as far as the file says.</summary>
    public required Subject Subject { get; init; }

    /// <summary>Null where the compartment models' forecast stands alone.</summary>
    public required EnsembleOptions? Ensemble { get; init; }

    /// <summary>The ready-made model forecasts in the ensemble stage, since it borrows from all regions.</summary>
    public bool HasEnsembleStage => Ensemble is not null || Disease is not null;

    /// <summary>False in a backtest, which scores quantiles and has no use for sample paths or a nowcast.</summary>
    public bool NeedsDetail { get; init; } = true;

    /// <summary>Those chosen, in the file's order. The ready-made model has none.</summary>
    public required IReadOnlyList<Variant> Variants { get; init; }

    /// <exception cref="PipelineException">The file or an override has a mistake.</exception>
    public static Pipeline Load(PipelineFile file, Overrides overrides)
    {
        var root = WithModel(file.Read(), file);
        root = overrides.Assignments.Aggregate(root, (changed, assignment) => WithModel(changed.Assign(assignment), file));
        return Read(file, root, overrides);
    }

    /// <summary>The same pipeline with one more setting changed, as by <c>--set</c>.</summary>
    public Pipeline With(string assignment) =>
        Read(File, Root.Assign(assignment), Overrides with { Assignments = [.. Overrides.Assignments, assignment] });

    /// <summary>The one variant that a command works on.</summary>
    public Variant SoleVariant() => Variants is [var sole]
        ? sole
        : throw new PipelineException("", $"name one variant with --variant: {string.Join(", ", Variants.Select(each => each.Name))}.");

    /// <summary>For a command that studies one model in one place.</summary>
    /// <exception cref="PipelineException">The pipeline has regions, or the ready-made model.</exception>
    public void RequireOnePlaceAndModel(string command)
    {
        if (Disease is not null || Data.Regions is not null)
        {
            throw Root[Disease is null ? "regions" : "disease"]
                .Error($"'epiflow {command}' works on a model of one's own, in one place. Try 'epiflow backtest' to test this pipeline.");
        }
    }

    public static ulong ReadSeed(Setting seed) =>
        !seed.Exists ? 1
        : ulong.TryParse(seed.Scalar, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : throw seed.Expected("a whole number, 0 or more");

    private static Pipeline Read(PipelineFile file, Setting root, Overrides overrides)
    {
        root["format"].RequireFormat(Format);
        if (root["classes"].Exists && !root["model"].Exists)
        {
            throw new PipelineException(
                file.Location, "this is a model, not a pipeline. Name a pipeline file whose 'model' is this file's path or its content.");
        }

        root.Only(
            "format", "title", "synthetic", "seed", "sources", "cohorts", "matrices", "observations", "window", "model", "variants",
            "fit", "sample", "evidence", "forecast", "publish", "keep", "simulate", "backtest", "regions", "population", "disease",
            "outcome", "leading", "ensemble", "screening");
        var seed = ReadSeed(root["seed"]);
        var variants = ReadVariants(root);
        var data = DataSettings.Read(root).FetchedBy($"epiflow fetch {file.Argument}");
        var stages = StageOptions.Read(root);
        var disease = root["disease"].Exists ? DiseaseReader.Read(root["disease"], root["outcome"], file) : null;
        foreach (var scenario in disease is null ? [] : stages.Forecast.Scenarios)
        {
            _ = ScenarioSettings.Factor(scenario);
        }

        if (overrides.Regions.Count > 0 && data.Regions is null)
        {
            throw new PipelineException("--region", $"{file.Name} has no 'regions', so there are none to choose from.");
        }

        var hub = ReportSettings.Read(root["publish"], file.Name, [.. root["observations"].Entries.Select(entry => entry.Name)]);
        var submission = HubSection.Read(root["publish"], hub);
        return new()
        {
            File = file,
            Overrides = overrides,
            Root = root,
            Title = root["title"].Text(file.Name),
            Synthetic = root["synthetic"].Flag(),
            Seed = overrides.Seed ?? seed,
            Data = data,
            Stages = stages,
            Disease = disease,
            Subject = ReportSettings.ReadSubject(root["publish"], DiseaseReader.Label(root["disease"], file)),
            Ensemble = EnsembleSettings.Read(root),
            Hub = hub with { IsSubmitted = submission is not null },
            Submission = submission,
            Thresholds = ThresholdSection.Read(root["publish"]["thresholds"], hasRegions: root["regions"].Exists),
            Keep = RetentionSettings.Read(root["keep"]),
            Variants = Choose(variants, overrides.Variants),
            Backtest = BacktestSettings.Read(root["backtest"], disease is null ? null : stages.Forecast.Periods),
            Simulate = SimulateSettings.Read(root["simulate"], variants.Select(variant => variant.Name)),
        };
    }

    private static IReadOnlyList<Variant> ReadVariants(Setting root)
    {
        var model = root["model"];
        if (root["disease"].Exists)
        {
            return new[] { model, root["variants"] }.FirstOrDefault(section => section.Exists) is { } own
                ? throw own.Error("'disease' asks for the ready-made model, which has no model file or variants. Remove one of the two.")
                : [];
        }

        _ = model.IsMap ? model : throw model.Expected("the path of a model file, or the model itself; or name a 'disease' in its place");
        model["format"].RequireFormat(Format);
        var likelihood = root["fit"]["likelihood"].IfGiven()?.Choice<LikelihoodKind>();
        var variants = Variant.ReadAll(model, root["variants"]);
        return [.. variants.Select(variant => variant with { Likelihood = likelihood, CohortsPosition = root["cohorts"].Position })];
    }

    private static Setting WithModel(Setting root, PipelineFile file) =>
        root["model"].IsScalar ? root.With("model", file.ReadBeside(root["model"])) : root;

    private static IReadOnlyList<Variant> Choose(IReadOnlyList<Variant> all, IReadOnlyList<string> chosen)
    {
        var names = all.Select(variant => variant.Name).ToList();
        return chosen.Except(names).FirstOrDefault() is { } unknown
            ? throw new PipelineException("--variant", $"there is no variant '{unknown}'. {Spelling.Suggest(unknown, names)}")
            : [.. all.Where(variant => chosen.Count == 0 || chosen.Contains(variant.Name))];
    }
}
