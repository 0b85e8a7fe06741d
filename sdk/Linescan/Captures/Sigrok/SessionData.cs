using System.IO.Compression;
using System.IO.Hashing;

namespace Linescan.Captures;

/// <summary>One stream of a sigrok session, joined from the numbered pieces in which it is stored.</summary>
internal sealed class SessionData(IEnumerable<ZipArchiveEntry> pieces) : IDisposable
{
    private readonly Queue<ZipArchiveEntry> _pieces = new(pieces);
    private readonly Crc32 _checksum = new();
    private Stream? _piece;

    /// <summary>Finds NAME-1, NAME-2 and so on, or in an old session the one piece NAME.</summary>
    /// <exception cref="InvalidDataException">A piece is missing.</exception>
    public static SessionData Named(ZipArchive archive, string name)
    {
        var numbered = archive
            .Entries.Where(entry => entry.FullName.StartsWith(name + "-", StringComparison.Ordinal))
            .Select(entry => (Entry: entry, Number: SessionMetadata.WholeNumber(entry.FullName[(name.Length + 1)..])))
            .OrderBy(piece => piece.Number)
            .ToList();
        if (numbered.Count == 0)
        {
            return new SessionData([archive.GetEntry(name) ?? throw new InvalidDataException()]);
        }

        bool isWhole = numbered.Select((piece, index) => piece.Number == index + 1).All(isInPlace => isInPlace);
        return isWhole ? new SessionData(numbered.Select(piece => piece.Entry)) : throw new InvalidDataException();
    }

    /// <summary>Fills the buffer unless the stream ends first, and gives the bytes read.</summary>
    /// <exception cref="InvalidDataException">A piece is damaged.</exception>
    public int Fill(Span<byte> buffer)
    {
        int filled = 0;
        while (filled < buffer.Length && _pieces.Count > 0)
        {
            _piece ??= _pieces.Peek().Open();
            int read = _piece.Read(buffer[filled..]);
            _checksum.Append(buffer.Slice(filled, read));
            filled += read;
            if (read == 0)
            {
                EndPiece();
            }
        }

        return filled;
    }

    public void Dispose() => _piece?.Dispose();

    // The runtime does not check a piece against its checksum.
    private void EndPiece()
    {
        _piece!.Dispose();
        _piece = null;
        if (_checksum.GetCurrentHashAsUInt32() != _pieces.Dequeue().Crc32)
        {
            throw new InvalidDataException();
        }

        _checksum.Reset();
    }
}
