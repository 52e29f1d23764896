using System.Text.Json.Nodes;

namespace EpiFlow.Reports.Hubs;

/// <summary>The columns of a hub's files.</summary>
internal enum HubLayout
{
    /// <summary>The hubverse's: <c>horizon</c>, <c>output_type</c> and <c>output_type_id</c>.</summary>
    Hubverse,

    /// <summary>That of hubs older than the hubverse: targets such as <c>1 wk ahead inc death</c>, and a point forecast.</summary>
    Legacy,
}

/// <summary>A forecast hub's conventions, and the names under which a forecast is sent to it.</summary>
/// <param name="Team">Letters, digits, underscores and plus signs, as the hubs split a file's name at its hyphens.</param>
/// <param name="Model">The same.</param>
/// <param name="Targets">The hub's target for each series that is sent.</param>
internal sealed record HubOptions(string Team, string Model, IReadOnlyDictionary<string, string> Targets)
{
    public const int DefaultRoundDays = 7;

    /// <summary>The longest team or model name that every hub accepts.</summary>
    public const int MaxNameLength = 16;

    public HubLayout Layout { get; init; }

    /// <summary>The days from the last day of up-to-date data to the round's date.</summary>
    public int RoundDays { get; init; } = DefaultRoundDays;

    /// <summary>The round, where the data are older than the hub expects. By default it follows from the data.</summary>
    public DateOnly? Round { get; init; }

    /// <summary>The column of the round's date, where no <c>tasks.json</c> names it.</summary>
    public string? RoundColumn { get; init; }

    /// <summary>The hub's number for the first period after up-to-date data. See <see cref="FirstHorizonFor"/> for the default.</summary>
    public int? FirstHorizon { get; init; }

    /// <summary>The hub's horizons to send. Empty for all that were forecast.</summary>
    public IReadOnlyList<int> Horizons { get; init; } = [];

    /// <summary>The hub's code for each region whose own code differs from it.</summary>
    public IReadOnlyDictionary<string, string> Locations { get; init; } = new Dictionary<string, string>();

    /// <summary>The hub's code for the place of a pipeline without regions.</summary>
    public string Location { get; init; } = "";

    /// <summary>Whether values are rounded. By default counts are, and rates are not.</summary>
    public bool? WholeNumbers { get; init; }

    /// <summary>The path of the hub's <c>tasks.json</c>, from the input folder.</summary>
    public string? TasksPath { get; init; }

    /// <summary>Entries of the metadata file, which replace the defaults.</summary>
    public IReadOnlyDictionary<string, JsonNode?> Metadata { get; init; } = new Dictionary<string, JsonNode?>();

    public string ModelId => $"{Team}-{Model}";

    /// <summary>By default, horizon 0 is the last period to end on or before the round's date.</summary>
    public int FirstHorizonFor(int periodDays) => FirstHorizon ?? (int)Math.Ceiling((periodDays - RoundDays) / (double)periodDays);

    /// <param name="region">Null for a pipeline without regions.</param>
    public string LocationOf(string? region) => region is null ? Location : Locations.GetValueOrDefault(region, region);
}
