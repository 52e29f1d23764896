using System.CommandLine;
using EpiFlow.Cli.Commands;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines.Runs.Running;

namespace EpiFlow.Cli.Tests.Commands;

/// <summary>Holds each example in the help against the shipped files, as far as that needs no fit and no download.</summary>
public sealed class HelpTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public static TheoryData<string> Examples => [.. Root("").Subcommands.Cast<DocumentedCommand>().SelectMany(each => each.Examples)];

    [Fact]
    public void Every_commands_help_ends_with_examples_of_that_command()
    {
        Assert.All(Root("").Subcommands, command =>
            Assert.Matches($@"Examples:(\s+epiflow {command.Name}\b.*)+\s*\z", Invoke(command.Name, "--help").Expect(0).Output));
        Assert.Contains("epiflow run demo", Invoke().Expect(0).Output);
    }

    [Fact]
    public void Fetch_takes_the_options_of_a_run_but_does_not_offer_them()
    {
        Assert.DoesNotContain("--seed", Invoke("fetch", "--help").Expect(0).Output);
        Assert.Contains("nothing to download", Invoke("fetch", "sir", "--seed", "2", "--threads", "1").Expect(0).Output);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_works_in_a_folder_that_init_made(string example)
    {
        Invoke("init").Expect(0);
        var words = Invocation.ArgumentsOf(example, _folder);
        var parsed = Root(_folder.Path).Parse(words);
        Assert.Empty(parsed.Errors);
        if (parsed.CommandResult.Command is PipelineCommand command)
        {
            var workspace = command.Open(parsed);
            var isDownloaded = workspace.Pipeline.Data.Sources.Any(source => source.Download is not null);
            Assert.True(isDownloaded || (command is not FetchCommand && PipelineStatus.Of(workspace).Steps.Count > 0));
        }
        else
        {
            // Nothing has run here, so the check is right to fail, and no webhook is set.
            var code = words[0] switch { "check" => 5, "test-alert" => 2, _ => 0 };
            Invoke(words is ["schedule", "--now"] ? [.. words, "--dry-run"] : words).Expect(code);
        }
    }

    public void Dispose() => _folder.Dispose();

    private static RootCommand Root(string home) => CommandLine.Root(new(TextWriter.Null, TextWriter.Null) { Home = home });

    private Invocation Invoke(params string[] arguments) => Invocation.In(_folder, arguments);
}
