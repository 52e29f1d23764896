using System.Text.Json.Serialization;

namespace EpiFlow.Models.Definition;

/// <summary>A kind of event that moves one person. Its rates may differ by cohort, change with time and depend on the state.</summary>
[JsonDerivedType(typeof(Progression), "progression")]
[JsonDerivedType(typeof(Infection), "infection")]
[JsonDerivedType(typeof(Inflow), "inflow")]
[JsonDerivedType(typeof(Migration), "migration")]
internal abstract record Transition
{
    /// <summary>Where it was written, for messages.</summary>
    [JsonIgnore]
    public string Position { get; init; } = "";
}

/// <summary>Each member of a class moves on at a rate per day. With no <paramref name="To"/> they leave the population.</summary>
internal sealed record Progression(string From, string? To, Formula Rate) : Transition;

/// <summary>
/// Each member of <paramref name="From"/> in cohort i is infected at the rate
/// <c>Susceptibility[i] · Σ_j contacts[i][j] · Σ_c Infectiousness[c][j] · c[j] / N[j]</c>.
/// </summary>
internal sealed record Infection(string From, string To, Formula Susceptibility, IReadOnlyDictionary<string, Formula> Infectiousness)
    : Transition
{
    /// <summary>Infections come in clusters: their variance in each cohort is <c>1 + Dispersion</c> times their mean.</summary>
    public Formula Dispersion { get; init; } = 0;

    /// <summary>White noise in the rate, common to all cohorts: the relative standard deviation of its average over one day.</summary>
    public Formula SharedNoise { get; init; } = 0;
}

/// <summary>People join a class: <paramref name="Rate"/> a day, or that many for each member of the classes in <see cref="Per"/>.</summary>
internal sealed record Inflow(string To, Formula Rate) : Transition
{
    public IReadOnlyList<string> Per { get; init; } = [];
}

/// <summary>
/// People change cohort, by ageing or travel: each member of <paramref name="From"/> in cohort i joins <paramref name="To"/> in cohort j
/// at the rate <c>Rate[i] · Weights[i][j]</c>.
/// </summary>
internal sealed record Migration(string From, string To, Formula Rate, double[][] Weights) : Transition;
