using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>The columns that several CSV files share.</summary>
internal static class CsvColumns
{
    /// <summary>Starts a table of every variant's items with the column <c>variant</c>.</summary>
    public static Table<VariantRow<T>> ByVariant<T>(this RunReport report, Func<VariantReport, IEnumerable<T>> items) => Table
        .Of(report.Variants.SelectMany(items, (variant, item) => new VariantRow<T>(variant, item)))
        .With("variant", row => row.Variant.Name);

    /// <summary>The same for every variant's outlook and for the model average.</summary>
    public static Table<OutlookRow<T>> ByOutlook<T>(this RunReport report, Func<ForecastResult, IEnumerable<T>> items) => Table
        .Of(report.Outlooks.SelectMany(entry => items(entry.Outlook).Select(item => new OutlookRow<T>(entry.Variant, item))))
        .With("variant", row => row.Variant);

    public static Table<T> WithQuantiles<T>(this Table<T> table, string prefix, Func<T, Estimate> value) => table
        .With(prefix + "mean", row => value(row).Mean)
        .With(prefix + "q05", row => value(row).Q05)
        .With(prefix + "q25", row => value(row).Q25)
        .With(prefix + "q50", row => value(row).Median)
        .With(prefix + "q75", row => value(row).Q75)
        .With(prefix + "q95", row => value(row).Q95);
}

internal sealed record VariantRow<T>(VariantReport Variant, T Item);

internal sealed record OutlookRow<T>(string Variant, T Item);
