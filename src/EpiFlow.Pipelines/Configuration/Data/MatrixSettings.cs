using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <summary>What the entries of a published matrix are.</summary>
internal enum MatrixContent
{
    /// <summary>The daily contacts of one person of the row's age with people of the column's.</summary>
    Contacts,

    /// <summary>The contacts between the two ages as wholes, for each head of the population.</summary>
    Pairs,
}

/// <summary>A contact matrix: the sum of some sources, numbers written out, or proportional mixing at the level of another.</summary>
internal sealed record MatrixSettings(
    string Name, IReadOnlyList<string> Sources, double[][]? Values, string? ProportionalTo, MatrixContent Holds, double DivideBy)
{
    public static MatrixSettings Read(
        string name, Setting matrix, IReadOnlyList<SourceSettings> sources, int cohorts, IReadOnlyList<MatrixSettings> earlier)
    {
        var source = matrix["source"];
        var values = matrix["values"];
        var other = matrix["proportional_to"];
        matrix.Only("source", "values", "proportional_to", "holds", "divide_by");
        if (new[] { source, values, other }.Count(setting => setting.IsScalar || setting.Children.Count > 0) != 1)
        {
            throw matrix.Error("give exactly one of 'source', 'values' and 'proportional_to'.");
        }

        double[][]? rows = values.Exists ? [.. values.Items.Select(row => row.Numbers())] : null;
        if (rows is not null && (rows.Length != cohorts || rows.Any(row => row.Length != cohorts || row.Any(value => value < 0))))
        {
            throw values.Error($"expected {cohorts} rows of {cohorts} numbers, one for each cohort, and none negative.");
        }

        return new MatrixSettings(
            name,
            [.. source.Items.Select(item => SourceSettings.Reference(item, sources, SourceKind.Contacts))],
            rows,
            other.IfGiven()?.OneOf(earlier.Select(known => known.Name), "matrix"),
            matrix["holds"].Choice<MatrixContent>(MatrixContent.Contacts),
            matrix["divide_by"].NumberAbove(0, 1));
    }
}
