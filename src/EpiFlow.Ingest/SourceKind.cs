namespace EpiFlow.Ingest;

/// <summary>What a source holds, which decides its reader and the columns of its tidy table.</summary>
internal enum SourceKind
{
    Deaths,
    CareHomes,
    Cases,
    Counts,
    Population,
    Contacts,
    Mobility,
    Covariates,
    Regions,
}

internal static class SourceKinds
{
    /// <summary>Whether it holds counts by period.</summary>
    public static bool IsSeries(this SourceKind kind) => kind.IsOfDeaths() || kind is SourceKind.Cases or SourceKind.Counts;

    /// <summary>Whether it can be read for every region at once.</summary>
    public static bool HasRegions(this SourceKind kind) => kind.IsSeries() || kind == SourceKind.Population;

    /// <summary>Deaths have a cause and a basis, which other counts lack.</summary>
    public static bool IsOfDeaths(this SourceKind kind) => kind is SourceKind.Deaths or SourceKind.CareHomes;

    /// <summary>Dated values that formulas read, where other kinds are observed or describe the cohorts.</summary>
    public static bool IsInput(this SourceKind kind) => kind is SourceKind.Mobility or SourceKind.Covariates;
}
