using System.CommandLine;
using System.CommandLine.Help;
using EpiFlow.Cli.Commands;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines;

namespace EpiFlow.Cli;

/// <summary>The <c>epiflow</c> command: runs a subcommand, and ends with its exit code or that of its failure.</summary>
internal static class CommandLine
{
    public static int Run(IReadOnlyList<string> arguments, Session session)
    {
        try
        {
            var parsed = Root(session).Parse(arguments.Count > 0 ? arguments : ["--help"], new() { ResponseFileTokenReplacer = null });
            return parsed.Errors.Count > 0
                ? throw Failures.Mistake(parsed)
                : parsed.Invoke(new() { Output = session.Output, Error = session.Errors, EnableDefaultExceptionHandler = false });
        }
        catch (Exception error)
        {
            var (code, message) = Failures.Describe(error);
            session.Errors.WriteLine(Secrets.Redact(message));
            return code;
        }
    }

    public static RootCommand Root(Session session)
    {
        var root = new RootCommand("Fits stochastic epidemic models to published counts, compares them, and forecasts.")
        {
            new RunCommand(session),
            new StatusCommand(session),
            new FetchCommand(session),
            new ReadCommand(session),
            new LikelihoodCommand(session),
            new SimulateCommand(session),
            new BacktestCommand(session),
            new WindowsCommand(session),
            new CalibrateCommand(session),
            new ScheduleCommand(session),
            new CheckCommand(session),
            new TestAlertCommand(session),
            new InitCommand(session),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, "epiflow run demo", "epiflow run --help");
        return root;
    }
}
