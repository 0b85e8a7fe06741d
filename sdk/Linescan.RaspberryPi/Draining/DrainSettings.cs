using System.Runtime.InteropServices;

namespace Linescan.RaspberryPi.Draining;

/// <summary>What a drain needs to know. Mirrors <c>struct drain_settings</c> in native/drain.h, which explains the fields.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct DrainSettings
{
    public long LongestAbsence;
    public long AbsentSince;
    public delegate* unmanaged<int, nuint, void*, int> Ioctl;
    public delegate* unmanaged<int, long> Clock;
    public byte* Ring;
    public int Descriptor;
    public int ChunkBytes;
    public int SlotCount;
    public int Machine;
    public int IsCyclic;
    public int WaitsWhenFull;
    public uint MachineMask;
    public uint Outputs;
    public uint Idle;
}
