using System.Globalization;

namespace EpiFlow.Ingest.Values;

/// <summary>Writes numbers and dates in messages and tables the same way on every machine.</summary>
internal static class Figures
{
    public static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);

    public static string Text(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static string Word(Enum choice) => choice.ToString().ToLowerInvariant();

    public static string Count(int count, string noun, string? plural = null) =>
        count == 1 ? $"1 {noun}" : $"{count} {plural ?? $"{noun}s"}";
}
