using System.Runtime.InteropServices;

namespace Linescan.RaspberryPi.Draining;

/// <summary>
/// What a drain knows of a chunk. Mirrors <c>struct chunk_note</c> in native/drain.h, which explains the fields.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ChunkNote
{
    public long Nanoseconds;
    public long Asked;
    public long Arrived;
    public int Dropped;
    public int Stalled;
}
