using System.CommandLine;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Cli.Commands;

/// <summary>A command that works on a pipeline, with the options that all such commands share.</summary>
internal abstract class PipelineCommand : DocumentedCommand
{
    private readonly Argument<string> _pipeline = new("PIPELINE")
    {
        Description = "A pipeline file, or the name of one in pipelines/ or in the tool.",
    };

    private readonly Option<string> _input = Valued("--input", "DIR", "The folder of this pipeline's files. Default: input/<pipeline>.");
    private readonly Option<string> _output = OutputOption();
    private readonly Option<string[]> _variant = Repeated("--variant", "NAME", "Only this variant. May be repeated.");
    private readonly Option<string[]> _region = Repeated("--region", "CODE", "Only this region, by its code or name. May be repeated.");
    private readonly Option<string> _asOf = Valued("--as-of", "DATE", "The newest release that ends by this date, and no later data.");
    private readonly Option<string> _seed = Valued("--seed", "N", "The seed, in place of the pipeline file's.");
    private readonly Option<string> _threads = Valued("--threads", "N", "How many threads. Default: every core.");
    private readonly Option<string[]> _set = Repeated("--set", "KEY=VALUE", "Changes any setting, by its dotted key. May be repeated.");

    protected PipelineCommand(Session session, string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Session = session;
        Add(_pipeline);
        AddOptions(_input, _output, _variant, _asOf, _seed, _threads, _set);
        SetAction(parsed => Execute(parsed, Open(parsed)));
    }

    protected Session Session { get; }

    /// <summary>Loads the pipeline as the shared options change it, and finds its folders.</summary>
    public Workspace Open(ParseResult parsed)
    {
        var settings = AppSettings.Load(Session.Home);
        var asOf = Given(parsed, _asOf);
        var seed = Given(parsed, _seed);
        var overrides = new Overrides
        {
            Assignments = parsed.GetValue(_set) ?? [],
            Variants = parsed.GetValue(_variant) ?? [],
            Regions = Options.Contains(_region) ? parsed.GetValue(_region) ?? [] : [],
            AsOf = asOf.IfGiven()?.Date(),
            Seed = seed.Exists ? Pipeline.ReadSeed(seed) : null,
        };
        var threads = Given(parsed, _threads).Integer(settings.Threads, min: 1, max: AppSettings.MaxThreads);
        var file = PipelineFile.Find(parsed.GetRequiredValue(_pipeline), settings.PipelinesFolder);
        var pipeline = Pipeline.Load(file, overrides);
        var output = Path.Combine(PathGiven(parsed, _output) ?? settings.OutputFolder, pipeline.Name);
        var input = PathGiven(parsed, _input) ?? file.DefaultInput(settings.InputFolder, output);
        return new(pipeline, input, output) { Threads = threads, Time = Session.Time, Cancellation = Session.Cancellation };
    }

    /// <summary>For a command that works on pipelines with regions.</summary>
    protected void TakeRegions() => Add(_region);

    /// <summary>For a command that works on one variant.</summary>
    protected void DescribeSoleVariant() => _variant.Description = "The variant, where the pipeline has several.";

    /// <summary>For a command that fits nothing. The options are still taken, so that a script can give all commands the same.</summary>
    protected void HideRunOptions() => Array.ForEach<Option>([_output, _variant, _asOf, _seed, _threads], option => option.Hidden = true);

    protected abstract int Execute(ParseResult parsed, Workspace workspace);
}
