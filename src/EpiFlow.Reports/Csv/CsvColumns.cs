using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>The columns that several CSV files share.</summary>
internal static class CsvColumns
{
    /// <summary>Starts a table of every variant's items with the column <c>variant</c>.</summary>
    public static Table<(VariantReport Variant, T Item)> ByVariant<T>(this RunReport report, Func<VariantReport, IEnumerable<T>> items) =>
        Table.Of(report.Variants.SelectMany(items, (variant, item) => (Variant: variant, Item: item)))
            .With("variant", row => row.Variant.Name);

    public static Table<T> WithQuantiles<T>(this Table<T> table, string prefix, Func<T, Distribution> value) => table
        .With(prefix + "mean", row => value(row).Mean)
        .With(prefix + "q05", row => value(row).Q05)
        .With(prefix + "q25", row => value(row).Q25)
        .With(prefix + "q50", row => value(row).Median)
        .With(prefix + "q75", row => value(row).Q75)
        .With(prefix + "q95", row => value(row).Q95);
}
