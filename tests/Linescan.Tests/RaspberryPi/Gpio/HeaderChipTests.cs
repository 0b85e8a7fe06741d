using System.Device.Gpio;
using System.Runtime.InteropServices;
using Linescan.RaspberryPi.Gpio;
using Linescan.RaspberryPi.Kernel;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Support;

namespace Linescan.Tests.RaspberryPi.Gpio;

public sealed class HeaderChipTests : IDisposable
{
    private const string Header = "pinctrl-rp1",
        Internal = "gpio-brcmstb@107d508500";

    private readonly EmulatedGpioDriver _header = new(new Unwired(), new VirtualClock());
    private readonly EmulatedGpioDriver _other = new(new Unwired(), new VirtualClock());

    public void Dispose()
    {
        _header.Dispose();
        _other.Dispose();
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(4, 0)]
    [InlineData(15, 11)]
    public void The_header_is_found_under_any_number(int header, int other)
    {
        using var controller = Board.OpenController(Chips(new() { [header] = Header, [other] = Internal }));

        controller.OpenPin(0, PinMode.Output, PinValue.High);

        Assert.Equal((1u, 0u), (_header.Levels, _other.Levels));
    }

    [Fact]
    public void A_forbidden_chip_matters_only_if_the_header_is_not_found()
    {
        var chips = Chips(new() { [0] = Internal, [4] = Header });

        chips.Forbidden.Add(0);
        Board.OpenController(chips).Dispose();

        chips.Forbidden.Add(4);
        Assert.Contains("usermod", Assert.Throws<LinescanException>(() => Board.OpenController(chips)).Message);
    }

    [Fact]
    public void A_missing_chip_and_a_missing_library_each_have_their_own_advice()
    {
        var withoutLibrary = Chips(new() { [0] = Header });
        withoutLibrary.HasLibgpiod = false;

        Assert.Contains(
            Header,
            Assert.Throws<LinescanException>(() => Board.OpenController(Chips(new() { [0] = Internal }))).Message
        );
        Assert.Contains(
            "apt install gpiod",
            Assert.Throws<LinescanException>(() => Board.OpenController(withoutLibrary)).Message
        );
    }

    /// <summary>A device written in C against the kernel's own header answers the call.</summary>
    [SkippableFact]
    public void Chips_are_listed_and_asked_for_their_labels_as_the_kernel_wants()
    {
        using var folder = new TemporaryFolder();
        Shell.Compile(
            "-shared",
            "-fPIC",
            Repository.PathOf("tests/outside/gpiochip.c"),
            "-o",
            folder.PathOf("gpiochip.so")
        );
        Array.ForEach(["gpiochip10", "gpiochip2", "gpiomem0"], name => folder.Write(name, ""));
        File.CreateSymbolicLink(folder.PathOf("gpiochip4"), "gpiochip2");
        var chips = new LinuxGpioChips(new ChipKernel(NativeLibrary.Load(folder.PathOf("gpiochip.so"))), folder.Path);

        Assert.Equal([2, 10], chips.Numbers);
        Assert.Equal((Header, null), (chips.LabelOf(2), chips.LabelOf(3)));
    }

    private EmulatedGpioChips Chips(Dictionary<int, string> labels) => new(labels, _header, _other);

    private sealed unsafe class ChipKernel(nint library) : IPioKernel
    {
        private readonly LinuxKernel _linux = new();

        public delegate* unmanaged<int, nuint, void*, int> Ioctl =>
            (delegate* unmanaged<int, nuint, void*, int>)NativeLibrary.GetExport(library, "gpiochip_ioctl");

        public long Nanoseconds => _linux.Nanoseconds;

        public bool HasVirtualTime => false;

        public nuint CurrentThread => _linux.CurrentThread;

        public int Open(string path) => _linux.Open(path);

        public void Close(int descriptor) => _linux.Close(descriptor);

        public void Interrupt(int descriptor, nuint thread) => _linux.Interrupt(descriptor, thread);

        public void RethrowCause() => _linux.RethrowCause();
    }
}
