namespace Linescan.Simulation.Kernel;

/// <summary>The driver's own copy of an ioctl's argument, with fields reached by byte offset.</summary>
internal readonly unsafe struct Argument(byte* bytes)
{
    public ref byte U8(int offset) => ref bytes[offset];

    public ref ushort U16(int offset) => ref *(ushort*)(bytes + offset);

    public ref uint U32(int offset) => ref *(uint*)(bytes + offset);

    public ref nint Address(int offset) => ref *(nint*)(bytes + offset);

    public ReadOnlySpan<ushort> U16s(int offset, int count) => new(bytes + offset, count);
}
