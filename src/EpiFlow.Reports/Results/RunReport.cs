using EpiFlow.Forecasts.Decisions;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Forecasts.Scoring;

namespace EpiFlow.Reports.Results;

/// <summary>Everything that is published about one run, as plain data with calendar dates.</summary>
internal sealed record RunReport
{
    /// <summary>The cohort that stands for the total.</summary>
    public const string All = ForecastResult.All;

    /// <summary>The variant that stands for the model average.</summary>
    public const string AverageName = "average";

    public required string Title { get; init; }

    /// <summary>Day 0 of the model: the end of the period before the first one fitted.</summary>
    public required DateOnly WindowStart { get; init; }

    public required DateOnly WindowEnd { get; init; }

    /// <summary>The first series is the one that the run is about.</summary>
    public required IReadOnlyList<SeriesReport> Series { get; init; }

    /// <summary>Empty where no compartment model was fitted, as for a total that is added up from regions.</summary>
    public required IReadOnlyList<VariantReport> Variants { get; init; }

    /// <summary>The variants mixed by their weights. With one variant it is that variant's outlook.</summary>
    public ForecastResult Average { get; init; } = new() { Series = [] };

    /// <summary>Null where the pipeline has none. It forecasts the first series.</summary>
    public EnsembleReport? Ensemble { get; init; }

    /// <summary>Whole futures of the first series' total under the headline forecast; null where none were kept.</summary>
    public SamplePaths? Paths { get => field ?? (Ensemble?.Outlook ?? Average).Paths; init; }

    public Subject Subject { get; init; } = new();

    /// <summary>Null where nothing names it.</summary>
    public Place? Place { get; init; }

    public required Provenance Provenance { get; init; }

    public required HubSettings Hub { get; init; }

    public bool Synthetic { get; init; }

    /// <summary>False where the data number their days, so that the dates are only nominal.</summary>
    public bool Dated { get; init; } = true;

    /// <summary>What was merged, subtracted or filled in on the way from the files, in sentences.</summary>
    public IReadOnlyList<string> DataNotes { get; init; } = [];

    public IReadOnlyList<ScenarioReport> Scenarios { get; init; } = [];

    public IReadOnlyList<MobilitySeries> Mobility { get; init; } = [];

    public IReadOnlyList<SourceRevision> Revisions { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Those of the <see cref="Warnings"/> that are about the data, such as a source that has stopped.</summary>
    public IReadOnlyList<string> DataWarnings { get; init; } = [];

    /// <summary>Those of the <see cref="Warnings"/> that cannot affect the result, such as a variant's that has no weight.</summary>
    public IReadOnlyList<string> HarmlessWarnings { get; init; } = [];

    /// <summary>What screening set aside, or kept with a caution.</summary>
    public IReadOnlyList<DataFinding> Findings { get; init; } = [];

    /// <summary>The sources that say how often they are due.</summary>
    public IReadOnlyList<Feed> Feeds { get; init; } = [];

    public PreviousRun? Previous { get; init; }

    /// <summary>The people in the model's cohorts; null where that is not known.</summary>
    public double? Population { get; init; }

    /// <summary>Of the first series.</summary>
    public IReadOnlyList<Threshold> Thresholds { get; init; } = [];

    /// <summary>Of the first series.</summary>
    public TrackRecord TrackRecord { get; init; } = TrackRecord.Empty;

    /// <summary>The end of the last period fitted, which is before the window's end if incomplete periods were left out.</summary>
    public DateOnly FittedEnd => Series.SelectMany(series => series.FittedDates).DefaultIfEmpty(WindowEnd).Max();

    /// <summary>The variant with the most evidence, which stands for the run where an average has no meaning.</summary>
    public VariantReport Best =>
        Variants.MaxBy(variant => variant.Weight) ?? throw new InvalidOperationException("The report has no variants.");

    /// <summary>The outlook to quote: the average, with the ensemble's forecast in place of its own where there is one.</summary>
    public ForecastResult Headline => Ensemble is null
        ? Average
        : Average with { Series = [.. Average.Series.Where(point => !Ensemble.Replaces(point)), .. Ensemble.Outlook.Series] };

    /// <summary>The average, each variant, and then any ensemble and its other members, by their names in published files.</summary>
    public IEnumerable<(string Variant, ForecastResult Outlook)> Outlooks =>
        [(AverageName, Average), .. Variants.Select(variant => (variant.Name, variant.Outlook)), .. EnsembleOutlooks()];

    /// <summary>As <see cref="Outlooks"/>, without an average that would only repeat a lone variant.</summary>
    public IEnumerable<(string Variant, ForecastResult Outlook)> DistinctOutlooks => Outlooks.Skip(Variants.Count == 1 ? 1 : 0);

    /// <summary>The newest estimate of growth that the data bear on; null for a model with no infection.</summary>
    public GrowthEstimate? LatestGrowth => Average.Growth.Where(point => point.Date <= WindowEnd).MaxBy(point => point.Date);

    /// <summary>A report with no series and no results.</summary>
    public static RunReport Empty(Provenance provenance) => new()
    {
        Title = provenance.Pipeline,
        WindowStart = default,
        WindowEnd = default,
        Series = [],
        Variants = [],
        Provenance = provenance,
        Hub = new HubSettings("", "", "", new Dictionary<string, string>()),
    };

    public SeriesReport SeriesNamed(string name) => Series.First(series => series.Name == name);

    /// <summary>The forecast of a series that people should quote, in order of date.</summary>
    public IReadOnlyList<SeriesEstimate> HeadlineOf(SeriesReport series) =>
        Ensemble?.Outlook.Headline(series) is { Count: > 0 } combined ? combined : Average.Headline(series);

    private IEnumerable<(string Variant, ForecastResult Outlook)> EnsembleOutlooks()
    {
        if (Ensemble is null)
        {
            yield break;
        }

        var taken = Variants.Select(variant => variant.Name).ToList();
        yield return (EnsembleReport.NameBeside(taken, EnsembleReport.Name), Ensemble.Outlook);
        foreach (var member in Ensemble.Members.Where(member => member.Name != AverageName))
        {
            yield return (EnsembleReport.NameBeside(taken, member.Name), member.Outlook);
        }
    }
}

/// <summary>A mobility category by day, as a fraction of its baseline: -0.4 is 40% below it.</summary>
internal sealed record MobilitySeries(string Name, IReadOnlyDictionary<DateOnly, double> SevenDayMean);

/// <summary>A revised figure, with the source or the series that it belongs to.</summary>
internal sealed record SourceRevision(string Source, Revision Change);

/// <summary>How the forecast is named in a forecast hub. <paramref name="Targets"/> is by series, and may leave some out.</summary>
internal sealed record HubSettings(string Team, string Model, string Location, IReadOnlyDictionary<string, string> Targets)
{
    /// <summary>Whether the run has a submission in one hub's own conventions, which takes the place of the general hub file.</summary>
    public bool IsSubmitted { get; init; }
}
