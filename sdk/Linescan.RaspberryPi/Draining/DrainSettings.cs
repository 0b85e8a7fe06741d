using System.Runtime.InteropServices;

namespace Linescan.RaspberryPi.Draining;

/// <summary>
/// What a drain needs to know. Mirrors <c>struct drain_settings</c> in native/drain.h, which explains the fields.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct DrainSettings
{
    public delegate* unmanaged<int, nuint, void*, int> Ioctl;
    public delegate* unmanaged<int, long> Clock;
    public byte* Ring;
    public int Descriptor;
    public int ChunkBytes;
    public int SlotCount;
    public int Machine;
    public int QueuesAhead;
    public int KernelLead;
    public int WaitsWhenFull;
    public int RealTime;
    public uint MachineMask;
    public uint Outputs;
    public uint Idle;
}
