namespace EpiFlow.Pipelines.Stages.Regions;

/// <param name="Code">As the source writes it.</param>
/// <param name="Name">The code, where nothing gives a name.</param>
/// <param name="Population">Null where nothing gives it.</param>
internal sealed record Region(string Code, string Name, double? Population)
{
    /// <summary>Whether it is the total of the other regions, be that the source's own or one added up from them.</summary>
    public bool IsTotal { get; init; }

    /// <summary>Whether it is a total that the source does not have.</summary>
    public bool IsSummed { get; init; }

    public override string ToString() => Name == Code ? Code : $"{Name} ({Code})";
}
