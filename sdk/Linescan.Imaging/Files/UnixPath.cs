using System.Runtime.InteropServices;

namespace Linescan.Imaging;

/// <summary>What .NET does not tell about a path.</summary>
internal static unsafe partial class UnixPath
{
    private const int MostLinks = 40;
    private const int LongestPath = 4096;
    private const int StatusBytes = 256;

    /// <summary>Whether the path leads to a device, FIFO or socket.</summary>
    public static bool IsSpecialFile(string path)
    {
        if (!OperatingSystem.IsLinux())
        {
            return FollowLinks(path).StartsWith("/dev/", StringComparison.Ordinal);
        }

        const int ModeOffset = 28,
            TypeMask = 0xF000,
            Regular = 0x8000,
            Folder = 0x4000;
        var status = stackalloc byte[StatusBytes];
        return TryGetStatus(path, status) && (*(ushort*)(status + ModeOffset) & TypeMask) is not (Regular or Folder);
    }

    /// <summary>
    /// What all names of one file share, hard links too. Null if there is no such file, or off Linux.
    /// </summary>
    public static (ulong Device, ulong Inode)? IdentityOf(string path)
    {
        const int InodeOffset = 32,
            DeviceOffset = 136;
        var status = stackalloc byte[StatusBytes];
        return OperatingSystem.IsLinux() && TryGetStatus(path, status)
            ? (*(ulong*)(status + DeviceOffset), *(ulong*)(status + InodeOffset))
            : null;
    }

    /// <summary>The full path of the file that a chain of symbolic links ends at, which need not exist.</summary>
    public static string FollowLinks(string path)
    {
        // A whole path must work even if the working folder has been deleted.
        path = Path.IsPathRooted(path) ? path : Path.Combine(Environment.CurrentDirectory, path);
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

    // Unlike stat, statx has one layout on every architecture.
    private static bool TryGetStatus(string path, byte* status)
    {
        const int CurrentFolder = -100,
            WantType = 0x1,
            WantInode = 0x100;
        return Statx(CurrentFolder, path, 0, WantType | WantInode, status) == 0;
    }

    private static string RealFolder(string folder)
    {
        var resolved = stackalloc byte[LongestPath];
        return OperatingSystem.IsWindows() || RealPath(folder, resolved) == 0
            ? folder
            : Marshal.PtrToStringUTF8((nint)resolved)!;
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, byte* status);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint RealPath(string path, byte* resolved);
}
