using System.Text;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Drafts;

/// <summary>
/// Puts a drafted pipeline and its data where a run looks for them. Nothing is overwritten, and a faulty draft is not left.
/// </summary>
internal static class DraftFiles
{
    private const string Schema = "pipeline.schema.json";

    /// <returns>The paths of the files that were written.</returns>
    public static List<string> Save(PipelineDraft draft, string name, string pipelinesFolder, string inputFolder)
    {
        if (FileNames.Safe(name) != name)
        {
            throw new PipelineException("", $"'{name}' cannot name a pipeline's file and folders. Give another with --name.");
        }

        var path = Path.Combine(pipelinesFolder, $"{name}.yaml");
        var copies = draft.Files.Select(file => (From: file, To: Path.Combine(inputFolder, name, Path.GetFileName(file)))).ToList();
        if (copies.DistinctBy(copy => copy.To, StringComparer.OrdinalIgnoreCase).Count() < copies.Count)
        {
            throw new PipelineException(copies[^1].From, "this has the same name as the data file, beside which it must lie. Rename one.");
        }

        copies.RemoveAll(copy => File.Exists(copy.To) && FileHashes.Of(copy.To) == FileHashes.Of(copy.From));
        if (copies.Select(copy => copy.To).Prepend(path).FirstOrDefault(File.Exists) is { } taken)
        {
            throw new PipelineException(taken, "this file exists already. Remove it, or give the pipeline another name with --name.");
        }

        WriteChecked(path, draft.Text);
        copies.ForEach(copy => AtomicFile.Copy(copy.From, copy.To));
        if (!File.Exists(Path.Combine(pipelinesFolder, Schema)))
        {
            ShippedFiles.Copy($"pipelines/{Schema}", Path.Combine(pipelinesFolder, Schema));
        }

        return [path, .. copies.Select(copy => copy.To)];
    }

    /// <summary>It is loaded from its own place, since a disease's file may lie beside it.</summary>
    private static void WriteChecked(string path, string text)
    {
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        try
        {
            Pipeline.Load(PipelineFile.Find(path, Path.GetDirectoryName(path)!), new Overrides());
        }
        catch (PipelineException error)
        {
            File.Delete(path);
            var problem = error.Message.StartsWith(path, StringComparison.Ordinal)
                ? error.Message[path.Length..].Split(": ", 2)[^1]
                : error.Message;
            throw new PipelineException("", problem);
        }
    }
}
