namespace Linescan.Simulation.Pio;

/// <summary>A state machine's four configuration registers, and their fields as the RP1 lays them out.</summary>
internal readonly record struct MachineConfig(uint ClockDivider, uint ExecControl, uint ShiftControl, uint PinControl)
{
    public static MachineConfig Reset => new(0x0001_0000, 0x0001_F000, 0x000C_0000, 0x1400_0000);

    /// <summary>The length of one tick, in 256ths of a system cycle.</summary>
    public long Tick => ClockDivider >> 16 == 0 ? 65536L << 8 : ClockDivider >> 8;

    public bool SideSetIsOptional => Field(ExecControl, 30, 1) != 0;

    public bool SideSetsDirections => Field(ExecControl, 29, 1) != 0;

    public int JumpPin => Field(ExecControl, 24, 5);

    public bool UsesStickyOrInlineEnable => Field(ExecControl, 17, 2) != 0;

    public int WrapTop => Field(ExecControl, 12, 5);

    public int WrapBottom => Field(ExecControl, 7, 5);

    public bool StatusWatchesRx => Field(ExecControl, 5, 1) != 0;

    public int StatusLevel => Field(ExecControl, 0, 5);

    public bool JoinsRx => Field(ShiftControl, 31, 1) != 0;

    public bool JoinsTx => Field(ShiftControl, 30, 1) != 0;

    public int PullThreshold => BitCount(Field(ShiftControl, 25, 5));

    public int PushThreshold => BitCount(Field(ShiftControl, 20, 5));

    public bool ShiftsOutRight => Field(ShiftControl, 19, 1) != 0;

    public bool ShiftsInRight => Field(ShiftControl, 18, 1) != 0;

    public bool Autopull => Field(ShiftControl, 17, 1) != 0;

    public bool Autopush => Field(ShiftControl, 16, 1) != 0;

    public int SideSetCount => Math.Min(Field(PinControl, 29, 3), 5);

    public int SetCount => Math.Min(Field(PinControl, 26, 3), 5);

    public int OutCount => Math.Min(Field(PinControl, 20, 6), 32);

    public int InBase => Field(PinControl, 15, 5);

    public int SideSetBase => Field(PinControl, 10, 5);

    public int SetBase => Field(PinControl, 5, 5);

    public int OutBase => Field(PinControl, 0, 5);

    /// <summary>Five-bit counts write 32 as 0.</summary>
    public static int BitCount(int field) => field == 0 ? 32 : field;

    private static int Field(uint register, int lowest, int width) => (int)(register >> lowest) & ((1 << width) - 1);
}
