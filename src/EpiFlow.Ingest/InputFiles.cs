namespace EpiFlow.Ingest;

/// <summary>Opens input files, and puts the operating system's refusals into plain words.</summary>
internal static class InputFiles
{
    /// <summary>Opens a file even while Excel has it open, and refuses one of more than <paramref name="maxBytes"/>.</summary>
    public static Stream Open(string path, long maxBytes)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(path, "this is a folder. Name a file.");
        }

        try
        {
            var stream = Seekable(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete), maxBytes);
            if (stream.Length <= maxBytes)
            {
                return stream;
            }

            stream.Dispose();
            throw new InputException(path, $"the file is larger than the limit of {Limits.Size(maxBytes)}. Keep only the part needed.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(path, "there is no such file. Check its name and folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, $"the file cannot be opened. {error.Message}");
        }
    }

    /// <summary>Readers look at a file more than once, so what comes through a pipe is kept in memory.</summary>
    private static Stream Seekable(FileStream file, long maxBytes)
    {
        if (file.CanSeek)
        {
            return file;
        }

        using (file)
        {
            var copy = new MemoryStream();
            var buffer = new byte[1 << 16];
            while (file.Read(buffer) is > 0 and var read && copy.Length <= maxBytes)
            {
                if (copy.Length > Limits.FileBytes)
                {
                    throw new IOException($"More than {Limits.Size(Limits.FileBytes)} came through a pipe. Save it as a file.");
                }

                copy.Write(buffer, 0, read);
            }

            copy.Position = 0;
            return copy;
        }
    }
}
