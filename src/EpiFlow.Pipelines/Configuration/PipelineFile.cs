using EpiFlow.Models;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>Where a pipeline is written: on disk, or among the files shipped in the tool.</summary>
internal sealed record PipelineFile(string Location, bool IsShipped)
{
    private const string ShippedFolder = "pipelines/";

    public string Name => Path.GetFileNameWithoutExtension(Location);

    /// <summary>What names it on a command line.</summary>
    public string Argument => (IsPath ? Location : Name) is var text && text.Contains(' ') ? $"\"{text}\"" : text;

    private bool IsPath { get; init; }

    /// <summary>Takes a path as it is; looks a name up in <paramref name="folder"/>, and then among the shipped pipelines.</summary>
    public static PipelineFile Find(string nameOrPath, string folder)
    {
        var file = Locate(nameOrPath, folder);

        // As a folder's name, nothing, '.' and '..' mean the output folder or its parent. Windows drops spaces from the end of one.
        return file.Name.Trim('.', ' ').Length > 0
            ? file
            : throw new PipelineException(
                file.Location, $"a pipeline's folders are named after its file, and '{file.Name}' cannot name one. Rename the file.");
    }

    /// <summary>The pipeline's folder under <paramref name="inputs"/>. Without one, a shipped pipeline unpacks its sample.</summary>
    public string DefaultInput(string inputs, string output)
    {
        var folder = PortablePath.Resolve(inputs, Name);
        var sample = IsShipped && !Directory.Exists(folder) ? ShippedFiles.Under($"input/{Name}/") : [];
        var unpacked = Path.Combine(output, "sample-input");
        foreach (var path in sample)
        {
            ShippedFiles.Copy(path, Path.Combine(unpacked, Path.GetFileName(path)));
        }

        return sample.Count > 0 ? unpacked : folder;
    }

    public Setting Read() => Read(Location, key: "");

    /// <summary>Reads the file that a setting names, by its path from this one.</summary>
    public Setting ReadBeside(Setting reference)
    {
        var written = reference.PathText();
        if (IsShipped && ShippedFiles.Find(ShippedFolder + written) is { } shipped)
        {
            return Read(shipped, reference.Key);
        }

        // A shipped pipeline has no folder, so the path of a model that --set gives it starts from the working folder.
        var path = PortablePath.Resolve(IsShipped ? "" : Path.GetDirectoryName(Location) ?? "", written);
        return File.Exists(path)
            ? new PipelineFile(path, IsShipped: false).Read(path, reference.Key)
            : throw reference.Error($"there is no file '{path}'. The path starts from the pipeline file's folder.");
    }

    private static PipelineFile Locate(string nameOrPath, string folder)
    {
        var path = HasFolder(nameOrPath) && !File.Exists(nameOrPath) ? PortablePath.Resolve("", nameOrPath) : nameOrPath;
        if (File.Exists(path) && (IsYaml(path) || HasFolder(path)))
        {
            return new(path, IsShipped: false) { IsPath = true };
        }

        return HasFolder(path)
            ? throw new PipelineException(nameOrPath, "there is no such pipeline file. Check its name and folder.")
            : Named(IsYaml(path) ? Path.GetFileNameWithoutExtension(path) : path, folder);
    }

    private static PipelineFile Named(string name, string folder)
    {
        var local = Directory.Exists(folder) ? Directory.GetFiles(folder).Where(IsYaml).Order(StringComparer.Ordinal).ToList() : [];
        var shipped = ShippedFiles.Under(ShippedFolder).Where(path => IsYaml(path) && !HasFolder(path[ShippedFolder.Length..]));
        List<PipelineFile> known =
            [.. local.Select(path => new PipelineFile(path, false)), .. shipped.Select(path => new PipelineFile(path, true))];
        return known.Find(file => !file.IsShipped && file.Name == name)
            ?? known.Find(file => file.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new PipelineException(
                "", $"no pipeline '{name}' is in '{folder}' or the tool. {Spelling.Suggest(name, known.Select(file => file.Name))}");
    }

    private Setting Read(string path, string key)
    {
        var text = IsShipped ? ShippedFiles.ReadText(path) : SettingsFile.ReadText(path);
        var root = SettingsFile.Parse(text, path, key);
        var problem = root.Exists ? "the file holds no settings of the form 'name: value'" : "the file is empty";
        return root.IsMap ? root : throw new PipelineException(path, $"{problem}. 'epiflow init' writes examples to start from.");
    }

    private static bool IsYaml(string path) => Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML";

    private static bool HasFolder(string path) => path.AsSpan().ContainsAny('/', '\\');
}
