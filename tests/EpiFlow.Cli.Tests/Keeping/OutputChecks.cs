using System.Security.Cryptography;
using System.Text.Json.Nodes;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Keeping;

/// <summary>Checks an output folder as a script would, with none of the product's code.</summary>
internal static class OutputChecks
{
    /// <summary>Every run is whole, the pointer names one of them, and <c>latest</c> is an exact copy of one.</summary>
    public static void AssertWhole(this TinyStudy study)
    {
        Assert.All(Directory.GetDirectories(study.Output("runs")), run => Assert.Equal(Path.GetFileName(run), WholeRunIn(run)));
        var current = $"{JsonNode.Parse(File.ReadAllText(study.Output("current.json")))!["run"]}";
        Assert.Equal(current, WholeRunIn(study.Output($"runs/{current}")));
        if (OperatingSystem.IsLinux() || Directory.Exists(study.Output("latest")))
        {
            WholeRunIn(study.Output("latest"));
        }
    }

    public static string[] Find(this TinyStudy study, string folder, string pattern) =>
        Directory.GetFileSystemEntries(study.Output(folder), pattern, SearchOption.AllDirectories);

    /// <summary>Edits the file, since <c>--seed</c> would make an experiment.</summary>
    public static void UseSeed(this TinyStudy study, int seed)
    {
        var lines = File.ReadAllLines(study.Folder.File(TinyStudy.PipelineFile));
        study.Folder.Write(
            TinyStudy.PipelineFile,
            string.Join('\n', lines.Where(line => !line.StartsWith("seed:", StringComparison.Ordinal)).Append($"seed: {seed}")));
    }

    private static string WholeRunIn(string folder)
    {
        var manifest = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run.json")))!;
        Assert.Equal(
            manifest["files"]!.AsObject().ToDictionary(file => file.Key, file => $"{file.Value}"),
            Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Where(path => Path.GetFileName(path) != "run.json").ToDictionary(
                path => Path.GetRelativePath(folder, path).Replace('\\', '/'),
                path => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))));
        return $"{manifest["id"]}";
    }
}
