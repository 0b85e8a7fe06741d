namespace Linescan.Imaging;

/// <summary>Keeps track of a scan's lost and late lines, and of the rows that they spoil.</summary>
internal sealed class LineFaults(LineFormat format)
{
    private readonly int[] _linesAfterRow =
    [
        .. format
            .Segments.SelectMany(segment =>
                new[] { (int)Math.Floor(segment.RowDelay), (int)Math.Ceiling(segment.RowDelay) }
            )
            .Distinct(),
    ];

    public List<long> Lost { get; } = [];

    public List<long> Late { get; } = [];

    /// <summary>Lines must come in order, which keeps the lists sorted.</summary>
    public void Note(IRawLine line)
    {
        if (line.Status != LineStatus.Good)
        {
            (line.Status == LineStatus.Lost ? Lost : Late).Add(line.Number);
        }
    }

    public LineStatus StatusOfRow(long row) =>
        DrawsOn(Lost, row) ? LineStatus.Lost
        : DrawsOn(Late, row) ? LineStatus.Late
        : LineStatus.Good;

    private bool DrawsOn(List<long> lines, long row)
    {
        foreach (var delay in _linesAfterRow)
        {
            if (lines.BinarySearch(row + delay) >= 0)
            {
                return true;
            }
        }

        return false;
    }
}
