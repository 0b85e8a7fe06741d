using Linescan.Programs;

namespace Linescan.Tests.Simulation.Pio;

/// <summary>A machine's starting state by field, packed as the RP1's registers have it.</summary>
internal sealed record Setup
{
    public int Entry { get; init; }
    public int Divider { get; init; } = 1;
    public int Fraction { get; init; }
    public int WrapBottom { get; init; }
    public int WrapTop { get; init; } = 31;
    public int JumpPin { get; init; }
    public bool StatusOfRx { get; init; }
    public int StatusLevel { get; init; }
    public int SideWidth { get; init; }
    public int SideBase { get; init; }
    public bool SideOptional { get; init; }
    public bool SideDirections { get; init; }
    public int SetBase { get; init; }
    public int SetCount { get; init; } = 5;
    public int OutBase { get; init; }
    public int OutCount { get; init; }
    public int InBase { get; init; }
    public bool JoinRx { get; init; }
    public bool InLeft { get; init; }
    public bool OutLeft { get; init; }
    public bool Autopush { get; init; }
    public bool Autopull { get; init; }
    public int PushAt { get; init; } = 32;
    public int PullAt { get; init; } = 32;
    public uint X { get; init; }
    public uint Y { get; init; }
    public uint Isr { get; init; }
    public uint Osr { get; init; }

    public PioMachine Pack() =>
        new(
            Entry,
            At(16, Divider) | At(8, Fraction),
            At(30, SideOptional)
                | At(29, SideDirections)
                | At(24, JumpPin)
                | At(12, WrapTop)
                | At(7, WrapBottom)
                | At(5, StatusOfRx)
                | At(0, StatusLevel),
            At(31, JoinRx)
                | At(25, PullAt & 31)
                | At(20, PushAt & 31)
                | At(19, !OutLeft)
                | At(18, !InLeft)
                | At(17, Autopull)
                | At(16, Autopush),
            At(29, SideWidth)
                | At(26, SetCount)
                | At(20, OutCount)
                | At(15, InBase)
                | At(10, SideBase)
                | At(5, SetBase)
                | At(0, OutBase),
            X,
            Y,
            Isr,
            Osr
        );

    private static uint At(int bit, int value) => (uint)value << bit;

    private static uint At(int bit, bool value) => value ? 1u << bit : 0;
}
