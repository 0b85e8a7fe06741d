namespace Linescan.Simulation.Kernel;

/// <summary>
/// The driver's ioctls, by the low byte of the request. Those for host interrupts, which need newer firmware, are left
/// out.
/// </summary>
internal enum PioCall
{
    ConfigXfer = 0,
    XferData = 1,
    XferData32 = 2,
    ConfigXfer32 = 3,
    ConfigXferV2 = 4,
    ReadHw = 8,
    WriteHw = 9,
    CanAddProgram = 10,
    AddProgram = 11,
    RemoveProgram = 12,
    ClearInstrMem = 13,
    Claim = 20,
    Unclaim = 21,
    IsClaimed = 22,
    Init = 30,
    SetConfig = 31,
    Exec = 32,
    ClearFifos = 33,
    SetClkdiv = 34,
    SetPins = 35,
    SetPindirs = 36,
    SetEnabled = 37,
    Restart = 38,
    ClkdivRestart = 39,
    EnableSync = 40,
    Put = 41,
    Get = 42,
    SetDmactrl = 43,
    FifoState = 44,
    DrainTx = 45,
    GetDmactrl = 47,
    GpioInit = 50,
    GpioSetFunction = 51,
    GpioSetPulls = 52,
    GpioSetOutover = 53,
    GpioSetInover = 54,
    GpioSetOeover = 55,
    GpioSetInputEnabled = 56,
    GpioSetDriveStrength = 57,
}

internal static class PioCalls
{
    /// <summary>The size of a call's argument, or null if the driver does not know the call.</summary>
    public static int? ArgumentSize(PioCall call, DriverGeneration generation) =>
        call switch
        {
            PioCall.ConfigXferV2 => generation == DriverGeneration.Cyclic ? 16 : null,
            PioCall.GetDmactrl => generation == DriverGeneration.Old ? null : 8,
            PioCall.XferData or PioCall.XferData32 or PioCall.ReadHw or PioCall.WriteHw => Environment.Is64BitProcess
                ? 16
                : 12,
            PioCall.ClearInstrMem => 0,
            PioCall.Claim
            or PioCall.Unclaim
            or PioCall.IsClaimed
            or PioCall.ClearFifos
            or PioCall.Restart
            or PioCall.ClkdivRestart
            or PioCall.EnableSync
            or PioCall.DrainTx
            or PioCall.GpioInit => 2,
            PioCall.RemoveProgram
            or PioCall.SetEnabled
            or (>= PioCall.GpioSetFunction and <= PioCall.GpioSetDriveStrength) => 4,
            PioCall.Exec or PioCall.SetClkdiv => 6,
            PioCall.ConfigXfer or PioCall.Put or PioCall.Get or PioCall.SetDmactrl or PioCall.FifoState => 8,
            PioCall.ConfigXfer32 or PioCall.SetPins or PioCall.SetPindirs => 12,
            PioCall.Init or PioCall.SetConfig => 20,
            PioCall.CanAddProgram or PioCall.AddProgram => 68,
            _ => null,
        };
}
