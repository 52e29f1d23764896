using EpiFlow.Cli.Hosting;

namespace EpiFlow.Cli.Tests.Support;

/// <summary>What a command printed and returned.</summary>
internal sealed record Invocation(int Code, string Output, string Errors)
{
    /// <summary>The steps that were computed rather than reused.</summary>
    public IReadOnlyList<string> Ran =>
        [.. Errors.Split('\n').Where(line => line.Contains(": done in ")).Select(line => line.Split(':')[0])];

    public static Invocation Of(IReadOnlyList<string> arguments, Func<Session, Session> arrange)
    {
        using StringWriter output = new(), errors = new();
        var code = CommandLine.Run(arguments, arrange(new(output, errors) { Cancellation = TestContext.Current.CancellationToken }));
        return new(code, output.ToString(), errors.ToString());
    }

    public static Invocation In(TemporaryFolder home, IReadOnlyList<string> arguments) =>
        Of(arguments, session => session with { Home = home.Path });

    /// <summary>The arguments of a command line from the help or a guide, with its paths taken from <paramref name="home"/>.</summary>
    public static string[] ArgumentsOf(string commandLine, TemporaryFolder home) =>
        [.. commandLine.Split(' ').Skip(1).Select(word => word.Contains('/') ? home.File(word) : word)];

    public Invocation Expect(int code)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}:\n{Errors}\n{Output}");
        Assert.DoesNotContain("   at ", Errors);
        return this;
    }
}
