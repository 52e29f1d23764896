namespace EpiFlow.Pipelines.Storage;

/// <summary>Replaces a folder as a whole, so that it never holds a mixture of old and new files.</summary>
internal static class AtomicFolder
{
    /// <summary>Gives an unfinished folder its name, or takes a folder's name away.</summary>
    public static void Move(string from, string to)
    {
        var named = from.EndsWith(AtomicFile.Unfinished, StringComparison.Ordinal) ? to : from;
        BusyFiles.Replace(named, () => Directory.Move(from, to));
        LinuxFolders.FlushName(to);
    }

    /// <summary>
    /// If anything fails, the folder stays as it was, or the error says where its files are. Where two renames are needed, a crash
    /// between them leaves none.
    /// </summary>
    /// <param name="path">The folder, which need not exist. The caller holds the lock that its writers take.</param>
    /// <param name="fill">Writes the new files into the empty folder that it is given.</param>
    /// <param name="move">Renames a folder. By default the two are swapped in one step where the system can.</param>
    public static void Replace(string path, Action<string> fill, Action<string, string>? move = null)
    {
        var maySwap = move is null;
        move ??= Move;
        AtomicFile.DiscardUnfinished(path);
        var fresh = AtomicFile.UnfinishedName(path);
        var old = AtomicFile.UnfinishedName(path);
        var isStranded = false;
        try
        {
            fill(Directory.CreateDirectory(fresh).FullName);
            Flush(fresh);
            if (maySwap && Directory.Exists(path) && LinuxFolders.TryExchange(fresh, path))
            {
                return;
            }

            if (Directory.Exists(path))
            {
                move(path, old);
            }

            move(fresh, path);
        }
        catch (Exception error) when (BusyFiles.IsRefusal(error) && Directory.Exists(old))
        {
            isStranded = true;
            PutBack(old, path, move);
            isStranded = false;
            throw;
        }
        finally
        {
            AtomicFile.Discard(fresh);
            if (!isStranded)
            {
                AtomicFile.Discard(old);
            }
        }
    }

    /// <summary>Makes a folder's files safe against a power cut, before the folder is given its name.</summary>
    public static void Flush(string folder)
    {
        foreach (var path in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            stream.Flush(flushToDisk: true);
            LinuxFolders.FlushName(path);
        }
    }

    /// <summary>Where the old folder cannot have its name back, it gets one that the next run will not clear away as unfinished.</summary>
    private static void PutBack(string old, string path, Action<string, string> move)
    {
        try
        {
            move(old, path);
        }
        catch (Exception error) when (BusyFiles.IsRefusal(error))
        {
            var kept = Path.ChangeExtension(old, "previous");
            var problem = $"{path} could be neither replaced nor put back ({error.Message.TrimEnd('.')}).";
            throw TryRename(old, kept)
                ? new BusyFileException($"{problem} Its files are in {kept}.", error)
                : new BusyFileException(
                    $"{problem} Its files are in {old}. Rename that before the next run, which would remove it.", error);
        }
    }

    private static bool TryRename(string from, string to)
    {
        try
        {
            Directory.Move(from, to);
            return true;
        }
        catch (Exception error) when (BusyFiles.IsRefusal(error))
        {
            return false;
        }
    }
}
