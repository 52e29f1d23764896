namespace EpiFlow.Reports.Narrative;

/// <summary>Every term that a workbook uses, for a reader who knows epidemics but not Bayesian statistics.</summary>
internal static class Glossary
{
    public static IReadOnlyList<(string Term, string Meaning)> Terms { get; } =
    [
        ("90% interval",
            "The range from the lower 90% to the upper 90% value. If the model is right, there is a 5% chance of an outcome "
            + "below it and 5% above. A 50% interval leaves 25% on each side."),
        ("Acceptance rate", "The share of proposed draws that the sampler kept."),
        ("Activity", "How much people mix in the model, where 100% is normal."),
        ("Chain", "One independent sequence of draws. Several are run, so that they can be checked against each other."),
        ("Class", "A stage that people pass through in the model, such as susceptible, infectious or recovered."),
        ("Cohort", "A group that people never leave, such as an age band."),
        ("Correlation",
            "How closely two parameters move together across the draws, from -1 (opposite) through 0 (unrelated) to 1 (alike)."),
        ("Deterministic", "Following the model's average course, so allowing for doubt about the parameters but not for chance events."),
        ("Draw", "One plausible set of values for the parameters. Intervals come from running the model with many of them."),
        ("Effective draws",
            "How many independent draws the sample is worth, for the middle of a distribution (bulk) and for its ends (tail). "
            + "A few hundred are enough."),
        ("Eigenvalue",
            "How much information the data hold along a mode. One over its square root is the fractional step that they would "
            + "just notice."),
        ("Ensemble", "A weighted combination of forecasts that were made in different ways. It usually does better than any one of them."),
        ("Evidence",
            "How probable the data were under a variant before it was fitted. A log evidence higher by 3 makes a variant "
            + "about 20 times as probable."),
        ("Fisher information", "How sharply the fit is expected to worsen as parameters move from their most probable values."),
        ("Growth rate",
            "The exponential rate at which infections change each day. At 10% they double in about 7 days, and at -10% they halve."),
        ("Incomplete", "A period whose count will still rise as late reports arrive. Earlier releases show by about how much."),
        ("Integration error", "How far the log-likelihood moves when the model's equations are solved with finer time steps."),
        ("KL divergence",
            "How far the data moved the parameters from their priors, taken together. It is the charge that evidence makes for tuning."),
        ("Log-likelihood",
            "How well a set of parameters explains the data; higher is better. Its mean is taken over the draws. Adding the "
            + "log prior gives the log posterior."),
        ("Median and mean", "The outcome is as likely to be above the median as below it. The mean is the average outcome."),
        ("Mobility", "Visits to kinds of place, measured from phones, against the publisher's baseline."),
        ("Model average",
            "A mixture of the variants' forecasts by their weights. Where they disagree, its intervals are wider than theirs."),
        ("Most probable (MAP, or mode)",
            "The one set of parameters that best agrees with both the data and the priors. It gives the best fit."),
        ("Nowcast", "An estimate of what has already happened but was not observed, such as how many people were infectious."),
        ("Parameter", "A number in the model that is estimated from the data."),
        ("Pooled regression", "A forecast from how the data have moved before, in every region and season, with no model of infection."),
        ("Prior and posterior", "What is believed about a parameter before the data, and after them."),
        ("R (reproduction number)",
            "How many people each infected person would go on to infect, if that day's mixing and immunity lasted."),
        ("R-hat", "Compares the chains. Under 1.01 they agree, and the calculation has settled (converged)."),
        ("Random walk", "A quantity that the model lets drift in small steps, to follow changes that nothing else in it explains."),
        ("Residual", "How many standard deviations a figure lies from what the model expected, given the earlier data."),
        ("Sensitivity", "How small a change in one parameter the data would notice, with the others held still: 1% at 100, and 10% at 10."),
        ("Soft mode", "A joint change in parameters that leaves the fit almost as good, so that the data cannot settle it."),
        ("Standard deviation", "The usual distance of a value from its mean. A standard error is the same for the noise in a calculation."),
        ("Stochastic", "Allowing for chance in who is infected, recovers or dies, as well as for doubt about the parameters."),
        ("Variant", "One version of the model, with its own assumptions. It does not mean a strain of a pathogen."),
        ("Weight", "A variant's probability among those compared, if all were equally probable before the data."),
        ("Window", "The span of data that the model was fitted to. Data after it serve only to test the forecast."),
    ];
}
