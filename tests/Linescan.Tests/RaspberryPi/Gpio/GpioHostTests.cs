using Linescan.Programs;
using Linescan.RaspberryPi.Gpio;
using Linescan.RaspberryPi.Playing;
using Linescan.Tests.RaspberryPi.Playing;
using Linescan.Tests.Support;

namespace Linescan.Tests.RaspberryPi.Gpio;

public unsafe class GpioHostTests
{
    // GPIO 4 and 17 are outputs, of which 17 rests high. GPIO 9 and 12 are inputs.
    private static readonly GpioPlan Pins = new(0x2_0010, 0x1200, 0x2_0000);

    [Theory]
    [InlineData("ilx511-pi5")]
    [InlineData("upd3734a-pi5")]
    [InlineData("ilx724ka-pi5")]
    public void A_bit_banged_rig_gives_the_picture_back(string rig) =>
        TestScans.AssertGivesThePictureBack(TestRigs.Compile(rig, "\"host\": \"gpio\", \"pixelRate\": \"max\""));

    [Fact]
    public void An_interrupt_that_outlasts_the_tolerance_makes_its_line_late()
    {
        using var rig = new PlayedRig("gpio");
        long delayed = 0,
            tolerance = rig.Compiled.Program.Gpio!.PixelToleranceNs!.Value;
        rig.Simulator.Gpio!.BeforeCall = call =>
            rig.Simulator.Clock.Picoseconds += call == delayed ? (tolerance + 1) * 1000 : 0;
        var lines = rig.Read(3, number => delayed = number == 0 ? rig.Calls + 10_000 : 0);
        Assert.Equal([LineStatus.Good, LineStatus.Late, LineStatus.Good], lines.Select(line => line.Status));
    }

    [SkippableTheory]
    [InlineData(false, 0x1C, 0x28, 0x34)]
    [InlineData(true, 0x12000, 0x13000, 0x10008)]
    public void The_helper_sets_clears_reads_and_waits(bool isRp1, int set, int clear, int level)
    {
        Skip.IfNot(RegisterPort.IsAvailable);
        var (words, samples, clock) = (new uint[0x30000 / 4], new byte[4], new SteadyClock());
        words[level / 4] = uint.MaxValue;
        fixed (uint* block = words)
        {
            using var port = new RegisterPort(isRp1 ? GpioChip.Rp1 : GpioChip.Broadcom, (byte*)block, Pins, () => { });
            Assert.Equal((0x2_0000u, 0x10u), (words[set / 4], words[clear / 4]));
            long start = clock.Nanoseconds;
            var state = new PortState
            {
                Due = start,
                FirstInput = 9,
                BitsPerRead = 8,
            };
            port.Play([new(300_000, 0, 1), new(200_000, 0xFF, 0)], 4, samples.AsSpan(0, 3), ref state);

            Assert.Equal((0x10u, 0x2_0000u), (words[set / 4], words[clear / 4]));
            Assert.Equal([9, 9, 9, 0], samples);
            Assert.Equal(start + 2_000_000 + state.Late, state.Due);
            Assert.InRange(state.WorstRound, 1, state.Late);
            Assert.True(clock.Nanoseconds >= start + 1_800_000);
        }
    }

    [SkippableTheory]
    [InlineData(false, 0x0, 0xC7FF_9FFFu)]
    [InlineData(false, 0x4, 0xFF3F_FE3Fu)]
    [InlineData(true, 0x8C, 0xFFFF_FFE5u)]
    [InlineData(true, 0x20048, 0xFFFF_FF6Eu)] // an output: on, 8 mA, slow slew
    [InlineData(true, 0x20028, 0xFFFF_FF7Fu)] // an input
    [InlineData(true, 0x12004, 0x2_0010u)]
    [InlineData(true, 0x13004, 0x1200u)]
    public void Taking_the_pins_changes_their_own_fields_alone(bool isRp1, int offset, uint expected)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        string path = Path.GetTempFileName();
        File.WriteAllBytes(path, [.. Enumerable.Repeat((byte)0xFF, 0x30000)]);
        Board.TryMap(isRp1 ? GpioChip.Rp1 : GpioChip.Broadcom, path, Pins)!.Dispose();
        uint word = BitConverter.ToUInt32(File.ReadAllBytes(path), offset);
        File.Delete(path);
        Assert.Equal(expected, word);
    }

    [Theory]
    [InlineData("raspberrypi,5-model-b\0brcm,bcm2712\0", "Rp1")]
    [InlineData("raspberrypi,4-model-b\0brcm,bcm2711\0", "Broadcom")]
    [InlineData("raspberrypi,3-model-b\0brcm,bcm2837\0", "Broadcom")]
    [InlineData("rockchip,rk3588\0", null)]
    public void The_device_tree_names_the_chip(string compatible, string? chip) =>
        Assert.Equal(chip, Board.ChipOf(compatible)?.ToString());
}
