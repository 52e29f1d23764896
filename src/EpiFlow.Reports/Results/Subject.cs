namespace EpiFlow.Reports.Results;

/// <summary>What the first series counts, beyond its label. A part is null where nothing says.</summary>
/// <param name="Disease">As a reader would name it.</param>
/// <param name="Basis">What the counts are dated by, such as "date of death".</param>
/// <param name="Area">The whole area that the pipeline covers, as it reads after "in".</param>
internal sealed record Subject(string? Disease = null, string? Basis = null, string? Area = null);

/// <param name="Code">As the source writes it.</param>
/// <param name="Name">The code, where nothing gives a name.</param>
/// <param name="Population">Null where it is not known.</param>
internal sealed record Place(string Code, string Name, double? Population);
