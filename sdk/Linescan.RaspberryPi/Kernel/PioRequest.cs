namespace Linescan.RaspberryPi.Kernel;

/// <summary>An ioctl of the rp1-pio driver.</summary>
/// <param name="Name">The name in the kernel's header, after <c>PIO_IOC_</c>.</param>
/// <param name="Number">The ioctl's number.</param>
/// <param name="Size">The size of its argument.</param>
internal sealed record PioRequest(string Name, int Number, int Size)
{
    public static readonly PioRequest ConfigureTransfer16 = new("SM_CONFIG_XFER", 0, 8);
    public static readonly PioRequest Transfer = new("SM_XFER_DATA32", 2, 8 + nint.Size);
    public static readonly PioRequest ConfigureTransfer32 = new("SM_CONFIG_XFER32", 3, 12);
    public static readonly PioRequest ConfigureTransferV2 = new("SM_CONFIG_XFER_V2", 4, 16);
    public static readonly PioRequest ReadRegisters = new("READ_HW", 8, 8 + nint.Size);
    public static readonly PioRequest WriteRegisters = new("WRITE_HW", 9, 8 + nint.Size);
    public static readonly PioRequest AddProgram = new("ADD_PROGRAM", 11, 68);
    public static readonly PioRequest Claim = new("SM_CLAIM", 20, 2);
    public static readonly PioRequest Initialise = new("SM_INIT", 30, 20);
    public static readonly PioRequest SetConfig = new("SM_SET_CONFIG", 31, 20);
    public static readonly PioRequest Execute = new("SM_EXEC", 32, 6);
    public static readonly PioRequest SetPins = new("SM_SET_PINS", 35, 12);
    public static readonly PioRequest SetDirections = new("SM_SET_PINDIRS", 36, 12);
    public static readonly PioRequest SetEnabled = new("SM_SET_ENABLED", 37, 4);
    public static readonly PioRequest EnableInSync = new("SM_ENABLE_SYNC", 40, 2);
    public static readonly PioRequest Put = new("SM_PUT", 41, 8);
    public static readonly PioRequest SetDmaControl = new("SM_SET_DMACTRL", 43, 8);
    public static readonly PioRequest SetFunction = new("GPIO_SET_FUNCTION", 51, 4);
    public static readonly PioRequest SetInputEnabled = new("GPIO_SET_INPUT_ENABLED", 56, 4);
    public static readonly PioRequest SetDriveStrength = new("GPIO_SET_DRIVE_STRENGTH", 57, 4);

    private const uint Writes = 1u << 30;
    private const uint Magic = 102;

    public uint Code => Writes | ((uint)Size << 16) | (Magic << 8) | (uint)Number;
}
