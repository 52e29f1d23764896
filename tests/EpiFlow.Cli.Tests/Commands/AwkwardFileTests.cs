using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Commands;

/// <summary>Files that have been misread or refused, each with its command and the table that it should give.</summary>
public sealed class AwkwardFileTests
{
    [Fact]
    public void Every_awkward_file_gives_its_table_or_says_what_is_in_doubt()
    {
        using var cases = CsvReader.FromFile(Repository.Shared("data/awkward/cases.csv"));
        var failures = new List<string?>();
        while (cases.Read())
        {
            failures.Add(
                Failure(cases.GetString("file"), cases.GetString("arguments"), cases.GetString("expected"), cases.GetString("or_says")));
        }

        Assert.NotEmpty(failures);
        Assert.True(failures.TrueForAll(failure => failure is null), string.Join('\n', failures.OfType<string>()));
    }

    private static string? Failure(string file, string arguments, string expected, string orSays)
    {
        var path = Repository.Shared($"data/awkward/{file}");
        var read = Invocation.Of(["read", .. CommandLineParser.SplitCommandLine(arguments), path], session => session);

        // The file's own name would match some of the patterns.
        var said = read.Errors.Replace(path, "", StringComparison.Ordinal);
        var isRight = expected.Length > 0
            && Fields(read.Output).SequenceEqual(Fields(File.ReadAllText(Repository.Shared($"data/awkward/expected/{expected}"))));
        return isRight || (orSays.Length > 0 && Regex.IsMatch(said, orSays, RegexOptions.IgnoreCase))
            ? null
            : $"{file} {arguments}: {said}{string.Join(' ', read.Output.Split('\n').Take(4))}";
    }

    private static IEnumerable<object> Fields(string table) => table.ReplaceLineEndings("\n").TrimEnd('\n').Split(',', '\n')
        .Select(object (field) => double.TryParse(field, CultureInfo.InvariantCulture, out var number) ? number : field);
}
