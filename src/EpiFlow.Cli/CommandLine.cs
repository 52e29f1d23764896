using System.CommandLine;
using System.CommandLine.Help;
using EpiFlow.Cli.Commands;
using EpiFlow.Cli.Hosting;
using EpiFlow.Ingest;
using EpiFlow.Models;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Scheduling;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli;

/// <summary>The <c>epiflow</c> command: runs a subcommand, and turns what goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public static int Run(IReadOnlyList<string> arguments, Session session)
    {
        try
        {
            var parsed = Root(session).Parse(arguments.Count > 0 ? arguments : ["--help"], new() { ResponseFileTokenReplacer = null });
            return parsed.Errors.Count > 0
                ? throw Mistake(parsed)
                : parsed.Invoke(new() { Output = session.Output, Error = session.Errors, EnableDefaultExceptionHandler = false });
        }
        catch (Exception error)
        {
            var (code, message) = error switch
            {
                OperationCanceledException =>
                    (ExitCode.Cancelled, "Cancelled. Finished work is kept, and the same command carries on from it."),
                PipelineException or ModelException => (ExitCode.WrongSettings, $"error: {error.Message}"),
                InputException => (ExitCode.UnusableInput, $"error: {error.Message}"),
                ScheduleStoreException or BusyFileException => (ExitCode.Unexpected, $"error: {error.Message}"),
                IOException or UnauthorizedAccessException =>
                    (ExitCode.Unexpected, $"error: {error.Message.TrimEnd('.')}. Check the folder, its permissions and the free space."),
                _ => (ExitCode.Unexpected, $"error: EpiFlow has a fault. Please report what follows.{Environment.NewLine}{error}"),
            };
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
            new InitCommand(session),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, "epiflow run demo", "epiflow run --help");
        return root;
    }

    private static PipelineException Mistake(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = command is RootCommand ? "epiflow --help" : $"epiflow {command.Name} --help";
        var names = command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(each => each.Name));

        // An unknown option may have been taken as an argument, which leaves the real argument unmatched.
        var unknown = parsed.Tokens.Select(token => token.Value).FirstOrDefault(IsUnknownOption)
            ?? (command is RootCommand ? parsed.UnmatchedTokens.ElementAtOrDefault(0) : null);
        var problem = unknown is null ? parsed.Errors[0].Message : $"'{unknown}' is not known here. {Spelling.Suggest(unknown, names)}";
        return new("", $"{problem} See '{help}'.");

        bool IsUnknownOption(string token) => token.StartsWith("--", StringComparison.Ordinal) && !names.Contains(token);
    }
}
