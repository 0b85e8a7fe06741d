using System.Runtime.InteropServices;

namespace Linescan;

/// <summary>Puts what went wrong with a file into one line.</summary>
internal static class FileFailure
{
    public static bool IsFromFileSystem(Exception error) => error is IOException or UnauthorizedAccessException;

    public static LinescanException Reading(string path, string cause, Exception? error = null) =>
        Describe("read", path, cause, error);

    public static LinescanException Writing(string path, string cause, Exception? error = null) =>
        Describe("write", path, cause, error);

    /// <summary>The runtime's own messages repeat the path, which may be that of a temporary file.</summary>
    public static string CauseOf(Exception error) =>
        error switch
        {
            IOException when IsWorkingFolderGone() && error is FileNotFoundException { FileName: null } =>
                "the working folder has been deleted",
            FileNotFoundException => "no such file or folder",
            DirectoryNotFoundException => "its folder does not exist",
            PathTooLongException => "the name is too long",
            UnauthorizedAccessException => "permission denied",

            // On Unix the runtime passes errno on as the HResult.
            IOException { HResult: > 0 } => Marshal.GetPInvokeErrorMessage(error.HResult).ToLowerInvariant(),
            _ => error.Message,
        };

    public static bool IsWorkingFolderGone() => !Directory.Exists(".");

    private static LinescanException Describe(string verb, string path, string cause, Exception? error) =>
        new($"Cannot {verb} '{path}': {cause.TrimEnd('.')}.".ReplaceLineEndings(" "), error);
}
