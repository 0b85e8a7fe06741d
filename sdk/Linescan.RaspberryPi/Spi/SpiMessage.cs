using System.Runtime.InteropServices;

namespace Linescan.RaspberryPi.Spi;

/// <summary>
/// The kernel's <c>spi_ioc_transfer</c>, which is alike in 32-bit and 64-bit processes. The fields left out stay zero.
/// </summary>
[StructLayout(LayoutKind.Explicit, Size = 32)]
internal struct SpiMessage
{
    /// <summary><c>SPI_IOC_MESSAGE(1)</c>.</summary>
    public const uint Request = 0x4020_6B00;

    /// <summary><c>SPI_IOC_WR_MODE</c>.</summary>
    public const uint WriteModeRequest = 0x4001_6B01;

    [FieldOffset(0)]
    public ulong Sent;

    [FieldOffset(8)]
    public ulong Received;

    [FieldOffset(16)]
    public uint Length;

    [FieldOffset(20)]
    public uint SpeedHz;

    [FieldOffset(26)]
    public byte BitsPerWord;
}
