using System.CommandLine;
using EpiFlow.Cli.Hosting;
using EpiFlow.Ingest;
using EpiFlow.Models;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Scheduling.Hosting;

namespace EpiFlow.Cli;

/// <summary>Puts what goes wrong into words. Only a fault of the program shows its stack trace.</summary>
internal static class Failures
{
    public static (int Code, string Message) Describe(Exception error) => error switch
    {
        OperationCanceledException => (ExitCode.Cancelled, "Cancelled. Finished work is kept, and the same command carries on from it."),
        PipelineException or ModelException => (ExitCode.WrongSettings, $"error: {error.Message}"),
        InputException => (ExitCode.UnusableInput, $"error: {error.Message}"),
        ScheduleStoreException or BusyFileException => (ExitCode.Unexpected, $"error: {error.Message}"),
        IOException or UnauthorizedAccessException =>
            (ExitCode.Unexpected, $"error: {error.Message.TrimEnd('.')}. Check the folder, its permissions and the free space."),
        _ => (ExitCode.Unexpected, $"error: EpiFlow has a fault. Please report what follows.{Environment.NewLine}{error}"),
    };

    /// <summary>The first thing wrong with a command line that could not be parsed.</summary>
    public static PipelineException Mistake(ParseResult parsed)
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
