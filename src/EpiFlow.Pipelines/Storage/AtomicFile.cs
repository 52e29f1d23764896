namespace EpiFlow.Pipelines.Storage;

/// <summary>Writes files so that a reader, even after a crash, finds the old content or the new and nothing between.</summary>
internal static class AtomicFile
{
    /// <summary>Ends the name of every file and folder that is still being written, so that any left by a crash can be found.</summary>
    public const string Unfinished = ".unfinished";

    public static void Write(string path, Action<Stream> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var temporary = UnfinishedName(path);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            BusyFiles.Replace(path, () => File.Move(temporary, path, overwrite: true));
            LinuxFolders.FlushName(path);
        }
        finally
        {
            Discard(temporary);
        }
    }

    /// <summary>Unlike a move, this is atomic from one disk to another too.</summary>
    public static void Copy(string from, string to)
    {
        using var original = BusyFiles.OpenRead(from);
        Write(to, original.CopyTo);
    }

    public static string UnfinishedName(string path) => $"{path}.{Path.GetFileNameWithoutExtension(Path.GetRandomFileName())}{Unfinished}";

    /// <summary>Removes what a crash left of earlier writes to this path. The caller holds the lock that its writers take.</summary>
    public static void DiscardUnfinished(string path)
    {
        var full = Path.GetFullPath(path);
        var folder = Path.GetDirectoryName(full);
        if (Directory.Exists(folder))
        {
            Array.ForEach(Directory.GetFileSystemEntries(folder, $"{Path.GetFileName(full)}.*{Unfinished}"), Discard);
        }
    }

    /// <summary>Removes a file or folder that is no longer wanted. One that cannot be removed now is left for a later run.</summary>
    public static void Discard(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                Directory.Delete(path, recursive: true);
            }
            else
            {
                File.Delete(path);
            }
        }
        catch (Exception error) when (BusyFiles.IsRefusal(error))
        {
            // Nothing reads it, so it does no harm where it is.
        }
    }
}
