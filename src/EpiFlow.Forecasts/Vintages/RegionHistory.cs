namespace EpiFlow.Forecasts.Vintages;

/// <summary>One region's part of a <see cref="Vintage"/>.</summary>
/// <param name="Code">The region as the source writes it.</param>
/// <param name="Population">Null where it is not known.</param>
/// <param name="Values">By period, oldest first, as published: null where missing or set aside, and possibly negative.</param>
internal sealed record RegionHistory(string Code, double? Population, double?[] Values)
{
    /// <summary>A series that runs ahead of this one, such as cases for deaths, over the same periods.</summary>
    public double?[]? Leading { get; init; }

    /// <summary>What the latest releases before this one said, newest first. They show how short the newest counts tend to be.</summary>
    public IReadOnlyList<EarlierRelease> EarlierReleases { get; init; } = [];
}

/// <param name="PeriodsBehind">How many periods before the origin its last period ended.</param>
/// <param name="NewestFirst">Its last few values, from its last period backwards.</param>
internal sealed record EarlierRelease(int PeriodsBehind, double?[] NewestFirst);
