using System.Globalization;
using System.Text.Json;
using EpiFlow.Models;

namespace EpiFlow.Pipelines.Configuration.Yaml;

/// <summary>Reads a setting as a typed value. One that is left out takes the fallback, or is an error where there is none.</summary>
internal static class SettingValues
{
    public const string BackslashRemedy = "Inside double quotes, write each backslash twice, or use forward slashes.";
    public const string FenceRemedy = "Remove the ``` lines, which were copied with the text.";

    public static string Text(this Setting setting, string? fallback = null) =>
        setting.IsScalar ? setting.Scalar : !setting.Exists && fallback is not null ? fallback : throw setting.Expected("text");

    /// <summary>For a value with no default, as in <c>setting.IfGiven()?.Date()</c>.</summary>
    public static Setting? IfGiven(this Setting setting) => setting.Exists ? setting : null;

    public static string? TextOrNull(this Setting setting) => setting.IfGiven()?.Text();

    /// <summary>Refuses what double quotes make of a path such as <c>data\new.csv</c>, where a backslash starts an escape.</summary>
    public static string PathText(this Setting setting, string? fallback = null) => setting.Text(fallback).Any(char.IsControl)
        ? throw setting.Error($"the path holds a control character. {BackslashRemedy}")
        : setting.Text(fallback);

    public static IReadOnlyList<string> Texts(this Setting setting) => [.. setting.Items.Select(item => item.Text())];

    public static double Number(this Setting setting, double? fallback = null) =>
        !setting.Exists && fallback is { } value ? value : setting.AsNumber() ?? throw setting.Expected("a number, such as 0.25");

    public static double NumberAbove(this Setting setting, double limit, double? fallback = null) =>
        setting.Number(fallback) is var value && value > limit
            ? value
            : throw setting.Expected(FormattableString.Invariant($"a number above {limit}"));

    public static double[] Numbers(this Setting setting) => [.. setting.Items.Select(item => item.Number())];

    /// <summary>The finite number that a setting spells, or null.</summary>
    public static double? AsNumber(this Setting setting) =>
        double.TryParse(setting.Scalar, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    public static int Integer(this Setting setting, int? fallback = null, int min = 0, int max = int.MaxValue)
    {
        if (!setting.Exists && fallback is { } value)
        {
            return value;
        }

        return setting.AsNumber() is { } number && double.IsInteger(number) && number >= min && number <= max
            ? (int)number
            : throw setting.Expected(max == int.MaxValue ? $"a whole number, {min} or more" : $"a whole number from {min} to {max}");
    }

    /// <summary>Refuses a file whose <c>format</c> is later than the newest that this release reads.</summary>
    public static void RequireFormat(this Setting format, int newest)
    {
        if (format.Integer(newest, min: 1) > newest)
        {
            throw format.Error($"this release of EpiFlow reads format {newest}. Install a newer one.");
        }
    }

    public static bool Flag(this Setting setting, bool fallback = false) => setting.Scalar.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => setting.Exists ? throw setting.Expected("true or false") : fallback,
    };

    /// <summary>Only the year can come first, since 03/04/2020 is a different day in different countries.</summary>
    public static DateOnly Date(this Setting setting) =>
        DateOnly.TryParseExact(setting.Scalar, ["yyyy-M-d", "yyyy/M/d"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw setting.Expected("a date as year-month-day, such as 2020-03-06");

    /// <summary>One of some names, spelt exactly. <paramref name="noun"/> says what they are names of.</summary>
    public static string OneOf(this Setting setting, IEnumerable<string> names, string noun)
    {
        var given = setting.IsScalar ? setting.Scalar : throw setting.Expected($"the name of a {noun}");
        return names.Contains(given) ? given : throw setting.Error($"there is no {noun} '{given}'. {Spelling.Suggest(given, names)}");
    }

    /// <summary>A member of an enumeration, in any letter case: <c>CareHomes</c> is written <c>care-homes</c>.</summary>
    public static T Choice<T>(this Setting setting, T? fallback = null)
        where T : struct, Enum
    {
        if (!setting.Exists && fallback is { } value)
        {
            return value;
        }

        var choices = Enum.GetValues<T>();
        var names = choices.Select(choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString())).ToList();
        var given = setting.IsScalar ? setting.Scalar : throw setting.Expected($"one of {string.Join(", ", names)}");
        var index = names.FindIndex(name => Letters(name) == Letters(given));
        return index >= 0 ? choices[index] : throw setting.Error($"'{given}' is not a choice. {Spelling.Suggest(given, names)}");

        static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
    }
}
