namespace Linescan.Tests.Simulation.Kernel;

/// <summary>
/// The PIO_IOC_ request codes of include/uapi/misc/rp1_pio_if.h in raspberrypi/linux, for a 64-bit process.
/// </summary>
internal static class KernelHeader
{
    public const uint SM_CONFIG_XFER = 0x4008_6600;
    public const uint SM_XFER_DATA = 0x4010_6601;
    public const uint SM_XFER_DATA32 = 0x4010_6602;
    public const uint SM_CONFIG_XFER32 = 0x400C_6603;
    public const uint SM_CONFIG_XFER_V2 = 0x4010_6604;
    public const uint READ_HW = 0x4010_6608;
    public const uint WRITE_HW = 0x4010_6609;
    public const uint CAN_ADD_PROGRAM = 0x4044_660A;
    public const uint ADD_PROGRAM = 0x4044_660B;
    public const uint REMOVE_PROGRAM = 0x4004_660C;
    public const uint CLEAR_INSTR_MEM = 0x0000_660D;
    public const uint SM_CLAIM = 0x4002_6614;
    public const uint SM_UNCLAIM = 0x4002_6615;
    public const uint SM_IS_CLAIMED = 0x4002_6616;
    public const uint SM_INIT = 0x4014_661E;
    public const uint SM_SET_CONFIG = 0x4014_661F;
    public const uint SM_EXEC = 0x4006_6620;
    public const uint SM_CLEAR_FIFOS = 0x4002_6621;
    public const uint SM_SET_CLKDIV = 0x4006_6622;
    public const uint SM_SET_PINS = 0x400C_6623;
    public const uint SM_SET_PINDIRS = 0x400C_6624;
    public const uint SM_SET_ENABLED = 0x4004_6625;
    public const uint SM_RESTART = 0x4002_6626;
    public const uint SM_CLKDIV_RESTART = 0x4002_6627;
    public const uint SM_ENABLE_SYNC = 0x4002_6628;
    public const uint SM_PUT = 0x4008_6629;
    public const uint SM_GET = 0xC008_662A;
    public const uint SM_SET_DMACTRL = 0x4008_662B;
    public const uint SM_FIFO_STATE = 0xC008_662C;
    public const uint SM_DRAIN_TX = 0x4002_662D;
    public const uint SM_GET_DMACTRL = 0xC008_662F;
    public const uint GPIO_INIT = 0x4002_6632;
    public const uint GPIO_SET_FUNCTION = 0x4004_6633;
    public const uint GPIO_SET_PULLS = 0x4004_6634;
    public const uint GPIO_SET_OUTOVER = 0x4004_6635;
    public const uint GPIO_SET_INOVER = 0x4004_6636;
    public const uint GPIO_SET_OEOVER = 0x4004_6637;
    public const uint GPIO_SET_INPUT_ENABLED = 0x4004_6638;
    public const uint GPIO_SET_DRIVE_STRENGTH = 0x4004_6639;

    public static Dictionary<string, uint> Requests { get; } =
        typeof(KernelHeader)
            .GetFields()
            .ToDictionary(constant => constant.Name, constant => (uint)constant.GetRawConstantValue()!);
}
