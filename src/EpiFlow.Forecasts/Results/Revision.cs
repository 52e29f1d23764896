namespace EpiFlow.Forecasts.Results;

/// <summary>A count that the release in use gives differently from the one before it.</summary>
internal sealed record Revision(DateOnly PeriodEnd, string Group, double? Before, double? After);
