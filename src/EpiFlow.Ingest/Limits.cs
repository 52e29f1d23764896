namespace EpiFlow.Ingest;

/// <summary>The sizes past which input is refused, far above real use. docs/inputs.md states them.</summary>
internal static class Limits
{
    public const long SettingsBytes = 4L << 20;

    /// <summary>For a file that is held in memory: every kind but mobility in delimited text.</summary>
    public const long FileBytes = 128L << 20;

    public const long StreamedBytes = 16L << 30;

    public const long UnpackedBytes = 256L << 20;

    public const int Cells = 10_000_000;

    /// <summary>Excel's own limit.</summary>
    public const int Columns = 16_384;

    public const int LineCharacters = 1 << 20;

    /// <summary>Periods times groups in one tidy table.</summary>
    public const int Counts = 2_000_000;

    /// <summary>The content of a gzip, zip or Parquet file, which is unpacked to a temporary file.</summary>
    public const long UnpackedTextBytes = 4L << 30;

    /// <summary>The counts that are kept of a long table, over all of its places and vintages.</summary>
    public const int LongRows = 20_000_000;

    /// <summary>The different dates, places or labels in one column of a long table.</summary>
    public const int DistinctLabels = 1_000_000;

    public static string Size(long bytes) => bytes >= 1L << 30 ? $"{bytes >> 30} GB" : $"{bytes >> 20} MB";
}
