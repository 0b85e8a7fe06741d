using Linescan.Hosting;
using Linescan.Programs;
using Linescan.Tests.Simulation.Kernel;
using Linescan.Tests.Simulation.Pio;
using static Linescan.Tests.RaspberryPi.CountingRig;
using static Linescan.Tests.Simulation.Pio.Asm;

namespace Linescan.Tests.RaspberryPi.Pio;

public class ProgramLoaderTests
{
    [Fact]
    public void All_four_registers_reach_a_machine_whose_FIFOs_are_joined()
    {
        using var rig = new CountingRig();
        ushort[] code = [Push(), In(X, 32), In(Y, 32), In(Osr, 32).Delay(31)];
        var setup = new Setup
        {
            WrapTop = 3,
            Divider = 100,
            JoinRx = true,
            Autopush = true,
            Isr = 0x8000_0001,
            X = 0x8000_0002,
            Y = 0x8000_0003,
            Osr = 0x8000_0004,
        };
        using var run = rig.Host.Start(RequestFor(code, 0, setup));

        Assert.Equal([0x8000_0001, 0x8000_0002, 0x8000_0003, 0x8000_0004], WordsOf(run.Read(default))[..4]);
    }

    [Fact]
    public void Machines_start_in_the_same_cycle_with_their_flags_clear()
    {
        using var rig = new CountingRig();
        using (var earlier = new RawFile(rig.Device))
        {
            earlier.Call(KernelHeader.SM_EXEC, (uint)Irq(6) << 16);
        }

        ushort[] code =
        [
            Set(Pins, 1),
            WaitIrq(1, 6),
            Set(Pins, 0),
            Push().Delay(31),
            Set(Pins, 1).Delay(9),
            Irq(6),
            Jmp(6),
        ];
        var sampler = new Setup
        {
            WrapBottom = 3,
            WrapTop = 3,
            SetCount = 1,
            Divider = 30,
        };
        var timer = new Setup
        {
            Entry = 4,
            SetBase = 1,
            SetCount = 1,
            Divider = 70,
        };
        rig.Host.Start(RequestFor(code, 1 << 6, sampler, timer)).Dispose();

        // The flag rises at 700, the sampler's next tick is at 720, and the one after that lowers its pin.
        var edges = rig.Board.Edges[^3..];
        Assert.Equal(
            [(0, Idle | 3), (750, Idle | 2)],
            edges[..2].Select(edge => (edge.Cycle - edges[0].Cycle, edge.Levels))
        );
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void A_program_moves_aside_for_another_user_of_the_block(bool native)
    {
        using var rig = new CountingRig(native: native);
        using var other = new RawFile(rig.Device);
        other.Call(KernelHeader.SM_CLAIM, 0b0111);
        other.Call(KernelHeader.ADD_PROGRAM, 10);
        rig.Device.Faults.LinkOutages[1] = TimeSpan.FromMilliseconds(5);

        using var run = rig.Start();

        Assert.Contains(1, ReadInOrder(run, 3));
    }

    [Fact]
    public void A_program_that_cannot_be_moved_or_does_not_fit_is_explained()
    {
        using var rig = new CountingRig();
        using var other = new RawFile(rig.Device);
        other.Call(KernelHeader.SM_CLAIM, 0b0001);
        other.Call(KernelHeader.ADD_PROGRAM, 30);
        string Refusal(params ushort[] code) =>
            Assert.Throws<LinescanException>(() => rig.Host.Start(RequestFor(code, 0, new Setup()))).Message;

        Assert.Contains("no room for the rig's 3 instructions", Refusal(Nop, Nop, Nop));
        Assert.Contains("no room", Refusal(Out(Pc, 5)));
        Assert.Contains("relative IRQ flags", Refusal(Irq(Relative + 4)));
    }

    private static RunRequest RequestFor(ushort[] code, byte flags, params Setup[] setups) =>
        Request() with
        {
            Pio = new PioProgram(code, [.. setups.Select(setup => setup.Pack())], flags),
        };
}
