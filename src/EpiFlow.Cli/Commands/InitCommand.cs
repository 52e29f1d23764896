using System.CommandLine;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Drafts;

namespace EpiFlow.Cli.Commands;

internal sealed class InitCommand : DocumentedCommand
{
    private readonly Session _session;
    private readonly SourceOptions _source = new();
    private readonly Option<string> _data = Valued("--data", "FILE", "Writes a pipeline for this table of dates, places and counts.");
    private readonly Option<string> _name = Valued("--name", "NAME", "The pipeline's name. Default: the data file's.");
    private readonly Option<string> _disease = Valued("--disease", "NAME", "The disease, as a file in pipelines/diseases names it.");
    private readonly Option<string> _generationTime = Valued("--generation-time", "DAYS", "The mean time from one infection to the next.");
    private readonly Option<string> _delay = Valued("--delay", "DAYS", "The mean time from infection to being counted.");
    private readonly Option<string> _per = Valued("--per", "N", "The values are rates per this many people.");
    private readonly Option<string> _kind = Valued("--kind", "counts|deaths|cases", "The kind of source. Default: counts.");

    private readonly Option<string> _outcome =
        Valued("--outcome", "cases|admissions|deaths", "What is counted. Default: as the heading says, or cases.");

    private readonly Option<string> _population =
        Valued("--population", "N|FILE", "The people in the place, or a table of places. Default: the data's column.");

    private readonly Argument<string> _folder = new("FOLDER")
    {
        Description = "The folder to make or fill. A file here is taken for --data.",
        DefaultValueFactory = _ => ".",
    };

    public InitCommand(Session session)
        : base(
            "init",
            "Makes a working folder with the shipped pipelines and samples, or a pipeline for your data. It overwrites nothing.",
            "epiflow init my-study",
            "epiflow init --data input/demo-regions/admissions.csv --disease influenza --population input/demo-regions/regions.csv")
    {
        _session = session;
        Add(_folder);
        AddOptions([_data, _name, _disease, _generationTime, _delay, _outcome, _population, _per, _kind, .. _source.All]);
        SetAction(Execute);
    }

    private int Execute(ParseResult parsed)
    {
        // A file can never be a working folder, so one that is given in its place is the data.
        var folder = parsed.GetRequiredValue(_folder);
        var data = PathGiven(parsed, _data);
        if (data is null && File.Exists(FromHome(folder)))
        {
            data = folder;
            folder = ".";
        }

        if (data is null && Options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } idle)
        {
            throw new PipelineException("", $"{idle.Name} describes a data file, but there is none. Name one that exists with --data.");
        }

        var pipeline = data is null ? WriteShipped(folder) : WriteDraft(parsed, data, folder);
        _session.Output.WriteLine($"Next{(folder == "." ? "" : $", in {folder}")}: epiflow run {pipeline}");
        return ExitCode.Done;
    }

    private string FromHome(string path) => Path.Combine(_session.Home, path);

    private Setting Population(Setting given)
    {
        if (!given.Exists || given.AsNumber() is not null)
        {
            return given;
        }

        var path = FromHome(given.Text());
        return File.Exists(path)
            ? given with { Scalar = path }
            : throw given.Expected("a number without separators, or a file that exists");
    }

    private string WriteShipped(string folder)
    {
        foreach (var path in ShippedFiles.Under(""))
        {
            var destination = Path.Combine([_session.Home, folder, .. path.Split('/')]);
            var exists = File.Exists(destination);
            if (!exists)
            {
                ShippedFiles.Copy(path, destination);
            }

            _session.Output.WriteLine($"{(exists ? "kept " : "wrote")} {destination}");
        }

        return "demo";
    }

    private string WriteDraft(ParseResult parsed, string data, string folder)
    {
        var kind = Setting.Of(_kind.Name, parsed.GetValue(_kind) ?? "counts");
        kind.OneOf(["counts", "deaths", "cases"], "kind");
        var request = new DraftRequest(_source.AsSource(parsed, kind, Setting.Of(_data.Name, FromHome(data))))
        {
            Disease = Given(parsed, _disease),
            GenerationTime = Given(parsed, _generationTime),
            Delay = Given(parsed, _delay),
            Outcome = Given(parsed, _outcome),
            Population = Population(Given(parsed, _population)),
            Per = Given(parsed, _per),
        };
        var draft = new PipelineDraft(request, _session.Cancellation);
        var settings = AppSettings.Load(Path.GetFullPath(FromHome(folder)));
        var name = PathGiven(parsed, _name) ?? Path.GetFileName(data).TrimStart('.').Split('.')[0].Replace(' ', '-');
        var written = DraftFiles.Save(draft, name, settings.PipelinesFolder, settings.InputFolder);
        draft.Warnings.ForEach(_session.Warn);
        _session.Output.WriteLine(draft.Summary);
        written.ForEach(path => _session.Output.WriteLine($"wrote {path}"));
        return name.Contains(' ') ? $"\"{name}\"" : name;
    }
}
