namespace EpiFlow.Cli.Tests.Support;

internal static class Recovery
{
    /// <summary>Checks a variant's published parameters against the values that <c>simulate</c> used, and returns their rows.</summary>
    public static List<Dictionary<string, string>> Check(string pipelineOutput, string variant = "base")
    {
        var truth = CsvRows.Read(Path.Combine(pipelineOutput, "simulation", "parameters.csv")).Single();
        var found = CsvRows.Read(Path.Combine(pipelineOutput, "latest", "parameters.csv")).FindAll(row => row["variant"] == variant);
        Assert.Equal(truth.Keys, found.Select(row => row["parameter"]));
        Assert.All(found, row => Assert.Equal(truth.Number(row["parameter"]), row.Number("mean"), 3.5 * row.Number("sd")));
        return found;
    }
}
