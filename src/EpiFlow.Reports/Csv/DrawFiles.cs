using EpiFlow.Reports.Names;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>
/// A file of posterior draws for each variant that was sampled. Regions share it, and it has a column for every parameter that any of
/// them has: their windows, and so the steps of their random walks, may differ.
/// </summary>
internal sealed class DrawFiles
{
    private readonly Dictionary<string, Layout> _byVariant = [];

    public DrawFiles(IEnumerable<RunReport> reports)
    {
        var names = new UniqueNames(SafeNames.FilePartLength, "-");
        var sampled = reports.SelectMany(report => report.Variants).Where(variant => variant.Sampling is not null);
        foreach (var variant in sampled.GroupBy(variant => variant.Name))
        {
            var parameters = variant.SelectMany(each => each.Parameters, (_, parameter) => parameter.Name).Distinct();
            _byVariant[variant.Key] = new Layout($"draws-{names.Take(SafeNames.FilePart(variant.Key))}.csv", [.. parameters]);
        }
    }

    public IEnumerable<(string Name, Table Table)> Of(RunReport report) =>
        from variant in report.Variants
        where variant.Sampling is not null
        let layout = _byVariant[variant.Name]
        select (layout.File, (Table)Draws(variant, layout.Parameters));

    private static Table<Draw> Draws(VariantReport variant, IEnumerable<string> parameters)
    {
        var draws = new List<Draw>();
        foreach (var (chain, iterations) in variant.Sampling!.Draws.Index())
        {
            foreach (var (iteration, values) in iterations.Index())
            {
                draws.Add(new Draw(chain + 1, iteration + 1, draws.Count + 1, values));
            }
        }

        var table = Table.Of(draws)
            .With(".chain", draw => draw.Chain)
            .With(".iteration", draw => draw.Iteration)
            .With(".draw", draw => draw.Number);
        var own = variant.Parameters.Select(parameter => parameter.Name).ToList();
        foreach (var parameter in parameters)
        {
            var index = own.IndexOf(parameter);
            table = table.With(parameter, draw => index < 0 ? null : draw.Values[index]);
        }

        return table;
    }

    private sealed record Layout(string File, IReadOnlyList<string> Parameters);

    private sealed record Draw(int Chain, int Iteration, int Number, double[] Values);
}
