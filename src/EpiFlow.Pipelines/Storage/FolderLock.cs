namespace EpiFlow.Pipelines.Storage;

/// <summary>The right to write in a folder. The operating system holds it, so it ends with its process, however that ends.</summary>
internal sealed class FolderLock : IDisposable
{
    private const int WindowsSharingViolation = 32;
    private const int WindowsLockViolation = 33;
    private const int LinuxWouldBlock = 11;
    private const int MacWouldBlock = 35;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly FileStream _file;

    private FolderLock(FileStream file) => _file = file;

    /// <summary>False on a file system without locks, where .NET opens the file regardless.</summary>
    public bool IsEnforced
    {
        get
        {
            using var second = TryTake(Path.GetDirectoryName(_file.Name)!);
            return second is null;
        }
    }

    /// <summary>Null while another holds it. Those who write in separate parts of the folder may share it.</summary>
    public static FolderLock? TryTake(string folder, bool shared = false)
    {
        Directory.CreateDirectory(folder);
        try
        {
            var (access, share) = shared ? (FileAccess.Read, FileShare.Read) : (FileAccess.ReadWrite, FileShare.None);
            return new(new FileStream(Path.Combine(folder, ".lock"), FileMode.OpenOrCreate, access, share));
        }
        catch (IOException error) when (IsHeld(error))
        {
            return null;
        }
    }

    /// <summary>Waits for its turn, and calls <paramref name="waiting"/> once if it has to.</summary>
    public static FolderLock Take(string folder, Action waiting, TimeProvider time, CancellationToken cancellation, bool shared = false)
    {
        var taken = TryTake(folder, shared);
        if (taken is null)
        {
            waiting();
        }

        for (; taken is null; taken = TryTake(folder, shared))
        {
            Task.Delay(PollInterval, time, cancellation).GetAwaiter().GetResult();
        }

        return taken;
    }

    public void Dispose() => _file.Dispose();

    /// <summary>As opposed to a full or read-only disk. The low half of a Windows result is the system's error code.</summary>
    private static bool IsHeld(IOException error) => OperatingSystem.IsWindows()
        ? (ushort)error.HResult is WindowsSharingViolation or WindowsLockViolation
        : error.HResult == (OperatingSystem.IsLinux() ? LinuxWouldBlock : MacWouldBlock);
}
