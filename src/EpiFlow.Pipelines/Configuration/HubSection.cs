using System.Text.Json.Nodes;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Reports.Hubs;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>Reads <c>publish.hub</c>, with the names beside it in <c>publish</c>.</summary>
internal static class HubSection
{
    private const int MaxRoundDays = 366;
    private const int MaxHorizon = 1000;

    /// <summary>Null where there is no such setting, or it is <c>false</c>. With <c>true</c>, it has every default.</summary>
    /// <param name="publish">The section, which need not exist.</param>
    /// <param name="names">The names in force. A model that is named after its pipeline is cut and spelt as hubs require.</param>
    public static HubOptions? Read(Setting publish, HubSettings names)
    {
        var hub = publish["hub"];
        if (!hub.IsMap && !hub.Flag())
        {
            return null;
        }

        if (names.Targets.Count == 0)
        {
            throw publish["target"].Expected("the hub's name for what is forecast, which 'publish.hub' needs");
        }

        hub = hub.IsMap ? hub : hub with { Kind = SettingKind.Absent };
        hub.Only(
            "layout", "round_days", "round", "round_column", "first_horizon", "horizons", "locations", "whole_numbers",
            "tasks", "metadata");
        var ownName = string.Concat(names.Model.Take(HubOptions.MaxNameLength).Select(letter => IsAllowed(letter) ? letter : '_'));
        return new(Name(publish["team"], names.Team), Name(publish["model"], ownName), names.Targets)
        {
            Layout = hub["layout"].Choice<HubLayout>(HubLayout.Hubverse),
            RoundDays = hub["round_days"].Integer(HubOptions.DefaultRoundDays, max: MaxRoundDays),
            Round = hub["round"].IfGiven()?.Date(),
            RoundColumn = hub["round_column"].TextOrNull(),
            FirstHorizon = hub["first_horizon"].IfGiven()?.Integer(min: -MaxHorizon, max: MaxHorizon),
            Horizons = [.. hub["horizons"].Items.Select(horizon => horizon.Integer(min: -MaxHorizon, max: MaxHorizon))],
            Locations = hub["locations"].Entries.ToDictionary(entry => entry.Name, entry => entry.Value.Text()),
            Location = names.Location,
            WholeNumbers = hub["whole_numbers"].IfGiven()?.Flag(),
            TasksPath = hub["tasks"].IfGiven()?.PathText(),
            Metadata = hub["metadata"].Entries.ToDictionary(entry => entry.Name, entry => Typed(entry.Value)),
        };
    }

    private static bool IsAllowed(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '+';

    private static string Name(Setting name, string fallback) => name.Text(fallback).All(IsAllowed)
        ? name.Text(fallback)
        : throw name.Expected("a name of letters, digits and underscores, which is all that a hub accepts");

    /// <summary>Hubs' metadata hold only text and booleans, so a version such as 1.0 stays text.</summary>
    private static JsonNode? Typed(Setting setting) => setting.Kind switch
    {
        SettingKind.Scalar when bool.TryParse(setting.Scalar, out var flag) => flag,
        SettingKind.List => new JsonArray([.. setting.Items.Select(Typed)]),
        SettingKind.Map => new JsonObject(setting.Entries.Select(entry => KeyValuePair.Create(entry.Name, Typed(entry.Value)))),
        _ => setting.ToJson(),
    };
}
