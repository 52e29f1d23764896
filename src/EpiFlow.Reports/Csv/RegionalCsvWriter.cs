using CsvHelper;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>
/// Writes one set of CSV files for all regions, each with the column <c>region</c> at its right-hand end. Rows go out region by
/// region, so that only one region's tables are in memory at a time.
/// </summary>
internal sealed class RegionalCsvWriter(string folder) : IDisposable
{
    public const string RegionColumn = "region";

    private readonly Dictionary<string, CsvWriter> _files = [];

    /// <summary>Adds a region's rows. Tables of the same name must have the same columns in every region.</summary>
    public void Add(string region, IEnumerable<(string Name, Table Table)> tables)
    {
        foreach (var (name, table) in tables)
        {
            var codes = new Column(RegionColumn, [.. Enumerable.Repeat(region, table.RowCount)]);
            var isNew = !_files.ContainsKey(name);
            if (isNew)
            {
                _files[name] = CsvFile.Create(Path.Combine(folder, name));
            }

            CsvFile.Append(_files[name], new Table([.. table.Columns, codes]), withHeader: isNew);
        }
    }

    public void Dispose()
    {
        foreach (var writer in _files.Values)
        {
            writer.Dispose();
        }
    }
}
