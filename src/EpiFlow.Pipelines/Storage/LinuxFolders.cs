using System.Runtime.InteropServices;
using System.Text;

namespace EpiFlow.Pipelines.Storage;

/// <summary>Two things that Linux can do with folders and .NET cannot. Elsewhere they do nothing.</summary>
internal static class LinuxFolders
{
    private const int WorkingFolder = -100;
    private const uint RenameExchange = 2;
    private const int ReadOnlyCloseOnExec = 0x80000;

    /// <summary>Swaps two folders in one step. False, with nothing changed, where the system or its file system cannot.</summary>
    public static bool TryExchange(string first, string second)
    {
        try
        {
            return OperatingSystem.IsLinux() && Rename(WorkingFolder, Bytes(first), WorkingFolder, Bytes(second), RenameExchange) == 0;
        }
        catch (EntryPointNotFoundException)
        {
            return false;
        }
    }

    /// <summary>Makes the name of a file or folder safe against a power cut, so that a later write cannot outlive it.</summary>
    public static void FlushName(string path)
    {
        var parent = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (OperatingSystem.IsLinux() && Open(Bytes(parent), ReadOnlyCloseOnExec) is >= 0 and var folder)
        {
            _ = Sync(folder);
            _ = Close(folder);
        }
    }

    private static byte[] Bytes(string path) => Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", EntryPoint = "renameat2")]
    private static extern int Rename(int fromFolder, byte[] from, int toFolder, byte[] to, uint flags);

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Sync(int descriptor);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
