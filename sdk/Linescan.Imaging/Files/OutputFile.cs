namespace Linescan.Imaging;

/// <summary>
/// A file that appears whole or not at all. Bytes go to a temporary file beside it, which <see cref="Commit"/> renames
/// and <see cref="Dispose"/> otherwise deletes. Symbolic links are followed; a device or FIFO is written to directly.
/// </summary>
public sealed class OutputFile : IDisposable
{
    private readonly FileStream _file;
    private readonly OutputStream _stream;
    private readonly string? _target;

    private OutputFile(string path, FileStream file, string? target)
    {
        Path = path;
        _file = file;
        _target = target;
        _stream = new OutputStream(file, path);
    }

    /// <summary>The path as it was given.</summary>
    public string Path { get; }

    /// <summary>
    /// Takes the contents, unbuffered. A failed write throws <see cref="LinescanException"/>. Closing it commits
    /// nothing.
    /// </summary>
    public Stream Stream => _stream;

    /// <summary>Where the bytes are until they are committed.</summary>
    internal string WorkingPath => _file.Name;

    /// <summary>Whether what was written stays even if it is never committed.</summary>
    internal bool IsWorthKeeping { get; set; }

    /// <summary>
    /// Opens the output, so that a bad path shows before any long work. An existing file is left as it is.
    /// </summary>
    /// <exception cref="LinescanException">The path cannot be written.</exception>
    public static OutputFile Create(string path) => Create(path, isVisible: false);

    /// <summary>
    /// Whether writing to a path would write over another file: both are one file, by whatever names and links,
    /// or will be once it exists. A device or FIFO is never written over.
    /// </summary>
    public static bool WouldReplace(string path, string other)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(other);
        try
        {
            if (UnixPath.IsSpecialFile(path))
            {
                return false;
            }

            if (UnixPath.IdentityOf(path) is { } identity)
            {
                return identity == UnixPath.IdentityOf(other);
            }

            var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
            return string.Equals(UnixPath.FollowLinks(path), UnixPath.FollowLinks(other), comparison);
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error) || error is ArgumentException)
        {
            // A path that leads nowhere replaces nothing. Opening it will say what is wrong.
            return false;
        }
    }

    /// <summary>
    /// A visible file grows under its own name, or beside an older one under a name that ends in .partial.
    /// </summary>
    internal static OutputFile Create(string path, bool isVisible)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            throw FileFailure.Writing(path, "that is not a file name");
        }

        if (Directory.Exists(path) || System.IO.Path.EndsInDirectorySeparator(path))
        {
            throw FileFailure.Writing(path, "it names a folder, and a file name is needed");
        }

        try
        {
            return UnixPath.IsSpecialFile(path)
                ? new OutputFile(path, Open(path, FileMode.Open), null)
                : CreateBeside(path, isVisible);
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error))
        {
            throw FileFailure.Writing(path, FileFailure.CauseOf(error), error);
        }
    }

    /// <summary>
    /// Flushes the contents to the disk and puts them in place. Flush any writer on <see cref="Stream"/> first.
    /// </summary>
    /// <exception cref="LinescanException">This or an earlier write failed. An existing file is unchanged.</exception>
    public void Commit()
    {
        _stream.ThrowIfFailed();
        try
        {
            _file.Flush(flushToDisk: _target is not null);
            _file.Dispose();
            if (_target is not null && !File.Exists(_file.Name))
            {
                throw FileFailure.Writing(Path, "it or its folder was deleted while it was being written");
            }

            if (_target is not null && _target != _file.Name)
            {
                CopyPermissions(_target, _file.Name);
                File.Move(_file.Name, _target, overwrite: true);
            }

            IsWorthKeeping = true;
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error))
        {
            throw FileFailure.Writing(Path, FileFailure.CauseOf(error), error);
        }
    }

    /// <summary>Discards whatever was not committed.</summary>
    public void Dispose()
    {
        _file.Dispose();
        DeleteUnlessKept();
        UnfinishedFiles.Remove(this);
    }

    /// <summary>Makes each write after the cancellation throw, for a writer that takes no token itself.</summary>
    internal void CancelWritesWith(CancellationToken cancellation) => _stream.Cancellation = cancellation;

    internal void DeleteUnlessKept()
    {
        try
        {
            if (_target is not null && !IsWorthKeeping)
            {
                File.Delete(_file.Name);
            }
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error))
        {
            // The disk is gone or read-only. Throwing here would hide the failure that says so.
        }
    }

    private static OutputFile CreateBeside(string path, bool isVisible)
    {
        var target = UnixPath.FollowLinks(path);
        try
        {
            // A rename would pay no heed to a write-protected file, and would find a bad name only at the end.
            Open(target, FileMode.Open).Dispose();
        }
        catch (FileNotFoundException)
        {
            // There is nothing to replace.
        }

        var temporary = isVisible
            ? Enumerable
                .Range(0, int.MaxValue)
                .Select(n => n == 0 ? target : $"{target}{(n > 1 ? $".{n}" : "")}.partial")
                .First(name => !File.Exists(name))
            : System.IO.Path.Combine(System.IO.Path.GetDirectoryName(target)!, $".linescan-{Guid.NewGuid():N}.tmp");
        return UnfinishedFiles.Add(() => new OutputFile(path, Open(temporary, FileMode.CreateNew), target));
    }

    private static FileStream Open(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

    private static void CopyPermissions(string from, string to)
    {
        // Compared first, because FAT gives every file the same mode and refuses to change it.
        if (!OperatingSystem.IsWindows() && File.Exists(from) && File.GetUnixFileMode(from) != File.GetUnixFileMode(to))
        {
            File.SetUnixFileMode(to, File.GetUnixFileMode(from));
        }
    }
}
