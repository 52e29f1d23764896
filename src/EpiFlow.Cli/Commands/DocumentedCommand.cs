using System.CommandLine;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Cli.Commands;

/// <summary>A command whose help ends with examples.</summary>
internal abstract class DocumentedCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples { get; } = examples;

    public static Option<string> Valued(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    protected static Option<string> OutputOption() => Valued("--output", "DIR", "The folder for all pipelines' results. Default: output.");

    /// <summary>An option's value as a setting, so that it is read and refused in the same words as one in a file.</summary>
    public static Setting Given(ParseResult parsed, Option<string> option) => Setting.Of(option.Name, parsed.GetValue(option)?.Trim());

    protected static string? PathGiven(ParseResult parsed, Option<string> option) =>
        Given(parsed, option) is { IsScalar: true, Scalar: "" } empty ? throw empty.Expected("a path") : parsed.GetValue(option);

    public static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, Arity = ArgumentArity.OneOrMore };

    protected void AddOptions(params Option[] options) => Array.ForEach(options, Add);
}
