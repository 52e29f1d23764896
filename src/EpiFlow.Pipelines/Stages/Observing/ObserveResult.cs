using EpiFlow.Forecasts.Results;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>The data as the model sees them, and as results show them.</summary>
/// <param name="Fitted">All that a fit depends on.</param>
/// <param name="Start">The date of day 0.</param>
/// <param name="End">The window's last day.</param>
/// <param name="Series">Each series in full, in the order of <see cref="FitData.Series"/>.</param>
internal sealed record ObserveResult(FitData Fitted, DateOnly Start, DateOnly End, IReadOnlyList<DatedSeries> Series)
{
    /// <summary>False where the data number their days, so that dates are only nominal.</summary>
    public bool Dated { get; init; } = true;

    /// <summary>Equal to <see cref="FitData.Constants"/>, but that a source's last day may lie after the window, for forecasts.</summary>
    public IReadOnlyDictionary<string, double[]> Constants { get; init; } = Fitted.Constants;

    /// <summary>Mobility as in <see cref="FitData.Inputs"/>, but going on as far as the data do, for forecasts.</summary>
    public IReadOnlyDictionary<string, InputSeries> Inputs { get; init; } = new Dictionary<string, InputSeries>();

    /// <summary>The same for covariates. They are kept apart from mobility, which results show beside the model's activity.</summary>
    public IReadOnlyDictionary<string, InputSeries> Covariates { get; init; } = new Dictionary<string, InputSeries>();

    /// <summary>What was merged, filled or subtracted, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>These start with the messages of the <see cref="Findings"/>.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What screening set aside, or kept with a caution.</summary>
    public IReadOnlyList<DataFinding> Findings { get; init; } = [];
}

/// <summary>The numbers that a fit depends on and nothing else, so that a release which leaves them alone refits nothing.</summary>
/// <param name="Cohorts">The cohorts and their sizes.</param>
/// <param name="Matrices">Contact matrices by name: daily contacts of a person of the row's cohort with the column's.</param>
/// <param name="Series">The observations inside the window.</param>
/// <param name="Constants">Each <c>&lt;series&gt;_at_start</c> and <c>mean_age</c> by cohort, and each mobility source's last day.</param>
/// <param name="Inputs">Each <c>&lt;source&gt;_&lt;column&gt;</c> of mobility and covariates, up to the window's end.</param>
internal sealed record FitData(
    IReadOnlyList<Cohort> Cohorts,
    IReadOnlyDictionary<string, double[][]> Matrices,
    IReadOnlyList<ObservedSeries> Series,
    IReadOnlyDictionary<string, double[]> Constants,
    IReadOnlyDictionary<string, InputSeries> Inputs);

/// <summary>A series inside and outside the window.</summary>
/// <param name="Name">Its name in the pipeline file.</param>
/// <param name="Label">What it counts, in words.</param>
/// <param name="Rows">The labels of its filter matrix's rows: cohorts, or runs of them that the data do not tell apart.</param>
/// <param name="Periods">Every period of the source, in order.</param>
internal sealed record DatedSeries(string Name, string Label, IReadOnlyList<string> Rows, IReadOnlyList<DatedPeriod> Periods);

/// <param name="End">The period's last day.</param>
/// <param name="Values">The data by row; null where missing.</param>
/// <param name="Fitted">Whether the period is inside the window.</param>
/// <param name="Completeness">The share of its final count that is in; null where it is incomplete by an unknown amount.</param>
internal sealed record DatedPeriod(DateOnly End, double?[] Values, bool Fitted, double? Completeness);
