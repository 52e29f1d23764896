using System.CommandLine;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Configuration;

namespace EpiFlow.Cli.Commands;

internal sealed class InitCommand : DocumentedCommand
{
    public InitCommand(Session session)
        : base(
            "init",
            "Makes a working folder with the shipped pipelines, samples and appsettings.json. It overwrites nothing.",
            "epiflow init my-study")
    {
        var folder = new Argument<string>("FOLDER") { Description = "The folder to make or fill.", DefaultValueFactory = _ => "." };
        Add(folder);
        SetAction(parsed => Execute(session, parsed.GetRequiredValue(folder)));
    }

    private static int Execute(Session session, string folder)
    {
        foreach (var path in ShippedFiles.Under(""))
        {
            var destination = Path.Combine([session.Home, folder, .. path.Split('/')]);
            var exists = File.Exists(destination);
            if (!exists)
            {
                ShippedFiles.Copy(path, destination);
            }

            session.Output.WriteLine($"{(exists ? "kept " : "wrote")} {destination}");
        }

        session.Output.WriteLine($"Next{(folder == "." ? "" : $", in {folder}")}: epiflow run demo");
        return ExitCode.Done;
    }
}
