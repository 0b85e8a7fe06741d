using System.Runtime.InteropServices;

namespace Linescan.Imaging;

/// <summary>What .NET does not tell about a path.</summary>
internal static unsafe partial class UnixPath
{
    private const int MostLinks = 40;
    private const int LongestPath = 4096;

    /// <summary>Whether the path leads to a device, FIFO or socket.</summary>
    public static bool IsSpecialFile(string path)
    {
        if (!OperatingSystem.IsLinux())
        {
            return FollowLinks(path).StartsWith("/dev/", StringComparison.Ordinal);
        }

        // Unlike stat, statx has one layout on every architecture.
        const int CurrentFolder = -100, WantType = 1, StatusBytes = 256, ModeOffset = 28;
        const int TypeMask = 0xF000, Regular = 0x8000, Folder = 0x4000;
        var status = stackalloc byte[StatusBytes];
        return Statx(CurrentFolder, path, 0, WantType, status) == 0
            && (*(ushort*)(status + ModeOffset) & TypeMask) is not (Regular or Folder);
    }

    /// <summary>The full path of the file that a chain of symbolic links ends at, which need not exist.</summary>
    public static string FollowLinks(string path)
    {
        path = Path.Combine(Environment.CurrentDirectory, path);
        for (var links = 0; links <= MostLinks; links++)
        {
            // .NET drops "folder/.." as text, which goes astray when the folder is itself a link.
            var folder = RealFolder(Path.GetDirectoryName(path) ?? path);
            path = Path.Combine(folder, Path.GetFileName(path));
            if (new FileInfo(path).LinkTarget is not { } target)
            {
                return path;
            }

            path = Path.Combine(folder, target);
        }

        throw new IOException("its symbolic links form a loop");
    }

    private static string RealFolder(string folder)
    {
        var resolved = stackalloc byte[LongestPath];
        return OperatingSystem.IsWindows() || RealPath(folder, resolved) == 0 ? folder : Marshal.PtrToStringUTF8((nint)resolved)!;
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, byte* status);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint RealPath(string path, byte* resolved);
}
