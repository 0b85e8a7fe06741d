namespace Linescan.Imaging;

/// <summary>The outputs that are being written, so that a process which must end at once leaves none behind.</summary>
internal static class UnfinishedFiles
{
    private static readonly HashSet<OutputFile> Files = [];
    private static bool _isEnding;

    /// <summary>Opens an output and notes it, with no moment in between at which it could be missed.</summary>
    public static OutputFile Add(Func<OutputFile> open)
    {
        lock (Files)
        {
            var file = _isEnding ? throw new OperationCanceledException() : open();
            Files.Add(file);
            return file;
        }
    }

    public static void Remove(OutputFile file)
    {
        lock (Files)
        {
            Files.Remove(file);
        }
    }

    /// <summary>Deletes what would be deleted on disposal, and lets no further output be opened.</summary>
    public static void DiscardAll()
    {
        lock (Files)
        {
            _isEnding = true;
            foreach (var file in Files)
            {
                file.DeleteUnlessKept();
            }
        }
    }
}
