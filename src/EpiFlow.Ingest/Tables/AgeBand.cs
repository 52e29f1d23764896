namespace EpiFlow.Ingest.Tables;

/// <summary>Ages in whole years, both ends included. An open band, such as 90 and over, has no <paramref name="To"/>.</summary>
internal readonly record struct AgeBand(int From, int? To)
{
    public static AgeBand Everyone => new(0, null);

    /// <summary>The first age beyond the band.</summary>
    public int End => To + 1 ?? int.MaxValue;

    public static AgeBand Between(int from, int end) => new(from, end == int.MaxValue ? null : end - 1);

    /// <summary>The bands that begin at some ages, of which the last is open.</summary>
    public static AgeBand[] Starting(IReadOnlyList<int> ages) =>
        [.. ages.Select((age, index) => Between(age, index + 1 < ages.Count ? ages[index + 1] : int.MaxValue))];

    /// <summary>The finest bands that are each made of whole bands of both lists. Each list is in order and has no gaps.</summary>
    public static AgeBand[] Common(IReadOnlyList<AgeBand> first, IReadOnlyList<AgeBand> second)
    {
        var shared = Boundaries(first).Intersect(Boundaries(second)).Order().ToList();
        return [.. shared.Zip(shared.Skip(1), Between)];

        static IEnumerable<int> Boundaries(IEnumerable<AgeBand> bands) => bands.SelectMany(band => new[] { band.From, band.End });
    }

    public bool Contains(AgeBand other) => From <= other.From && other.End <= End;

    public override string ToString() => To is null ? $"{From}+" : To == From ? $"{From}" : $"{From}-{To}";
}

/// <summary>The people whom a count is of: an age band, a named cohort or everyone.</summary>
internal sealed record Group(string Name, AgeBand? Ages)
{
    public static Group Everyone { get; } = new("all", AgeBand.Everyone);

    public static Group Of(AgeBand ages) => ages == AgeBand.Everyone ? Everyone : new(ages.ToString(), ages);
}
