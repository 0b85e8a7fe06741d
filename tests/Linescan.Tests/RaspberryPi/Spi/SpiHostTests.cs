using System.Runtime.InteropServices;
using Linescan.RaspberryPi;
using Linescan.RaspberryPi.Spi;
using Linescan.Simulation;
using Linescan.Simulation.Parts;
using Linescan.Tests.RaspberryPi.Playing;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.RaspberryPi.Spi;

public class SpiHostTests
{
    [Fact]
    public unsafe void Requests_and_layout_are_those_of_the_kernel_header()
    {
        // linux/spi/spidev.h: _IOW('k', 0, char[32]), _IOW('k', 1, __u8), and tx_buf, rx_buf, len, speed_hz and
        // bits_per_word.
        static uint Write(uint number, uint size) => (1u << 30) | (size << 16) | ('k' << 8) | number;
        Assert.Equal(
            (Write(0, 32), Write(1, 1), 32),
            (SpiMessage.Request, SpiMessage.WriteModeRequest, sizeof(SpiMessage))
        );
        Assert.Equal(
            [0, 8, 16, 20, 26],
            new[] { "Sent", "Received", "Length", "SpeedHz", "BitsPerWord" }.Select(field =>
                (int)Marshal.OffsetOf<SpiMessage>(field)
            )
        );
    }

    // The errno values are those that spidev.c and spi.c return.
    [Theory]
    [InlineData(0x4020_6C00u, 0, 0, 25)] // another driver's request
    [InlineData(0x8020_6B00u, 0, 0, 25)] // a message in the wrong direction
    [InlineData(0x401F_6B00u, 0, 0, 22)] // no whole number of transfers
    [InlineData(0x4020_6B00u, 26, 16, 22)] // 16 bits a word
    [InlineData(0x4020_6B00u, 28, 2, 22)] // two data lines
    [InlineData(0x4020_6B00u, 18, 2, 90)] // 128 KiB
    [InlineData(0x4001_6B01u, 0, 8, 22)] // the lowest bit first
    public unsafe void The_emulated_device_refuses_what_spidev_refuses(uint request, int offset, byte value, int errno)
    {
        using var rig = new PlayedRig("spi");
        byte* argument = stackalloc byte[32];
        *(byte**)(argument + 8) = argument;
        argument[offset] = value;
        Assert.Equal(-errno, rig.Simulator.Spi!.Ioctl(rig.Simulator.Spi!.Open("/dev/spidev0.0"), request, argument));
    }

    [Theory]
    [InlineData("1 ms", 0.001, 1)]
    [InlineData("200 ms", 0.2, 2)]
    public void Shuttered_and_split_exposures_give_the_picture_and_the_level_of_their_light(
        string exposure,
        double seconds,
        int transfers
    )
    {
        static double Level(PlayedRig rig, double lux)
        {
            (rig.Simulator.Scene, rig.Simulator.Lamp) = (UniformPicture.White, Illuminance.FromLux(0));
            double dark = rig.Read(1)[0].Level;
            rig.Simulator.Lamp = Illuminance.FromLux(lux);
            return rig.Read(1)[0].Level - dark;
        }

        using var whole = new PlayedRig("spi");
        using var rig = new PlayedRig("spi", $"\"exposure\": \"{exposure}\", \"clearingPulses\": 2");
        Assert.Equal(transfers, rig.Compiled.Program.Spi!.Transfers.Count);
        TestScans.AssertGivesThePictureBack(rig.Compiled);

        // The same product of light and time must give the same level, here about half of the range.
        double lux = AutomaticLamp.LuxFor(whole.Compiled.Setup, whole.Compiled.Program) / 2,
            expected = Level(whole, lux);
        Assert.InRange(expected, 500, 3000);
        Assert.Equal(
            1,
            Level(rig, lux * whole.Compiled.Program.Channels[0].ExposureSeconds / seconds) / expected,
            0.02
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_default_buffer_is_explained_whether_or_not_its_size_can_be_read(bool shown)
    {
        using var rig = new PlayedRig("spi");
        (rig.Simulator.Spi!.Bufsiz, rig.Simulator.Spi!.ShowsBufsiz) = (4096, shown);
        Assert.Contains("spidev.bufsiz=65536", Assert.Throws<LinescanException>(() => rig.Read(1)).Message);
        rig.AssertParked();
    }

    [Fact]
    public void A_slow_core_clock_makes_lines_late()
    {
        using var rig = new PlayedRig("spi", "\"exposure\": \"1 ms\"");
        rig.Simulator.Spi!.CoreClockHz = 10_000_000;
        Assert.Equal(LineStatus.Late, rig.Read(1)[0].Status);
    }

    [Fact]
    public void A_second_host_finds_the_device_busy_until_the_first_is_disposed()
    {
        using var rig = new PlayedRig("spi");
        SpiHost Open() => new(rig.Simulator.Spi!, rig.Simulator.Clock, rig.Compiled.Program.Spi!);
        using (Open())
        {
            rig.AssertParked();
            Assert.Contains("is busy", Assert.Throws<LinescanException>(Open).Message);
        }

        rig.AssertParkedAndWorksAgain();
    }

    [SkippableFact]
    public void Linux_itself_tells_a_missing_device_from_a_plain_file()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        var (program, path) = (PlayedRig.Compile("spi").Program, Path.GetTempFileName());
        Assert.Contains(
            "not an SPI device",
            Assert.Throws<LinescanException>(() => SpiHost.Open(program, path)).Message
        );
        File.Delete(path);
        Assert.Contains("dtparam=spi=on", Assert.Throws<LinescanException>(() => SpiHost.Open(program, path)).Message);
    }
}
