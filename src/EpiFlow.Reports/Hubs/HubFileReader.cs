using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Reports.Hubs;

/// <summary>Reads the quantile forecasts of periods ahead from a file that was sent to a hub, in either layout.</summary>
internal static partial class HubFileReader
{
    /// <summary>The <c>team-model</c> of a file that is named as hubs require; otherwise null.</summary>
    public static string? ModelOf(string path) =>
        FileName().Match(Path.GetFileName(path)) is { Success: true } name ? name.Groups[1].Value : null;

    /// <summary>Forecasts that lack any of the 23 levels are left out, since their scores could not be compared.</summary>
    /// <exception cref="InvalidDataException">The file is not a hub's.</exception>
    public static IReadOnlyList<SubmittedForecast> Read(string path)
    {
        if (!path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidDataException($"{path}: only CSV files can be compared. Save it as CSV, or move it away.");
        }

        var quantiles = new Dictionary<SubmittedTask, double?[]>();
        var line = 1;
        try
        {
            var isLegacy = !(File.ReadLines(path).FirstOrDefault() ?? "").Contains("output_type", StringComparison.Ordinal);
            using var reader = CsvReader.FromFile(path);
            for (line = 2; reader.Read(); line++)
            {
                if (reader.GetString(isLegacy ? "type" : "output_type") != "quantile" || TaskIn(reader, isLegacy) is not { } task)
                {
                    continue;
                }

                quantiles.TryAdd(task, new double?[Estimate.Levels.Count]);
                Put(quantiles[task], Number(reader.GetString(isLegacy ? "quantile" : "output_type_id")), Number(reader.GetString("value")));
            }
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException or KeyNotFoundException
            or CsvFormatException)
        {
            throw new InvalidDataException($"{path}:{line}: this is not a hub's forecast file. {error.Message}", error);
        }

        var whole = quantiles.Where(task => !task.Value.Contains(null));
        return [.. whole.Select(task => Forecast(task.Key, [.. task.Value.OfType<double>()]))];
    }

    private static SubmittedForecast Forecast(SubmittedTask task, double[] quantiles) => new(task, new Estimate(double.NaN, quantiles));

    private static void Put(double?[] quantiles, double level, double value)
    {
        for (var index = 0; index < quantiles.Length; index++)
        {
            if (Math.Abs(Estimate.Levels[index] - level) < 1e-6)
            {
                quantiles[index] = quantiles[index] is null ? value : throw new FormatException("It gives this quantile twice.");
            }
        }
    }

    /// <summary>Null for a target with no horizon, such as a season's peak.</summary>
    private static SubmittedTask? TaskIn(CsvReader row, bool isLegacy)
    {
        var target = row.GetString(HubTask.Target);
        var ahead = isLegacy ? LegacyTarget().Match(target) : null;
        var horizon = ahead?.Groups[1].Value ?? row.GetString(HubTask.Horizon);
        if (horizon is "" or "NA")
        {
            return null;
        }

        var end = DateOnly.ParseExact(row.GetString(HubTask.TargetEndDate), "yyyy-MM-dd", CultureInfo.InvariantCulture);
        return new(ahead?.Groups[2].Value ?? target, row.GetString(HubTask.Location), (int)Number(horizon), end, isLegacy);
    }

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new FormatException($"It has '{text}' where a number should be.");

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d-(.+)\.(?:csv|parquet|arrow)$", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();

    [GeneratedRegex(@"^(-?\d+) \w+ ahead (.+)$")]
    private static partial Regex LegacyTarget();
}

/// <param name="Horizon">As the hub numbers it.</param>
internal sealed record SubmittedTask(string Target, string Location, int Horizon, DateOnly PeriodEnd, bool IsLegacy);

internal sealed record SubmittedForecast(SubmittedTask Task, Estimate Value);
