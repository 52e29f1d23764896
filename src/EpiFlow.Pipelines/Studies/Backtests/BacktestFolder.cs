using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Backtests;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>A backtest's published files, with a record of what they hold, so that the same scores are never published twice.</summary>
internal sealed class BacktestFolder(string output)
{
    private const string RecordName = "backtest.json";
    private const int Format = 1;

    public string Location { get; } = Path.Combine(output, "backtest");

    /// <summary>When its files were written; null if there is no record of that.</summary>
    public DateTimeOffset? Published => Record?.Published;

    private Contents? Record => StoredJson.Read<Contents>(Path.Combine(Location, RecordName), Format);

    /// <summary>Replaces the folder as a whole, unless it holds this report unaltered. The caller holds the lock.</summary>
    public void Publish(BacktestReport report, CancellationToken cancellation)
    {
        var key = KeyOf(report);
        if (Record is { } held && held.Key == key && FileHashes.Match(Location, held.Files))
        {
            return;
        }

        AtomicFolder.Replace(Location, draft =>
        {
            BacktestFiles.Write(report, draft);
            var contents = new Contents(Format, report.Provenance.Created, key, FileHashes.Under(draft));
            StoredJson.Write(Path.Combine(draft, RecordName), contents);
            cancellation.ThrowIfCancellationRequested();
        });
    }

    /// <summary>The hash of all that the report says, but for when it was made and how long its stages took.</summary>
    private static string KeyOf(BacktestReport report) => StoredJson.HashOf(report with
    {
        Fits = [.. report.Fits.Select(fit => fit with { Seconds = null })],
        Provenance = report.Provenance with { Created = default },
    });

    private sealed record Contents(int Format, DateTimeOffset Published, string Key, IReadOnlyDictionary<string, string> Files);
}
