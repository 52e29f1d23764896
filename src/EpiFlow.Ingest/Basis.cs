namespace EpiFlow.Ingest;

/// <summary>The date under which a death is counted.</summary>
internal enum Basis
{
    Occurrences,
    Registrations,
}
