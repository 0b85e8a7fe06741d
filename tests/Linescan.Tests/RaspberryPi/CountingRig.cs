using System.Runtime.InteropServices;
using Linescan.Hosting;
using Linescan.Programs;
using Linescan.RaspberryPi;
using Linescan.RaspberryPi.Kernel;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Simulation.Kernel;
using Linescan.Tests.Simulation.Pio;
using static Linescan.Tests.Simulation.Pio.Asm;

namespace Linescan.Tests.RaspberryPi;

/// <summary>
/// A host on an emulated device, and a program that delivers the words 0, 1, 2 and so on in frames of 32.
/// GPIO 0 is a clock, and GPIO 1 is high for as long as the program has the pins.
/// </summary>
internal sealed class CountingRig : IDisposable
{
    public const uint Idle = 0b0100,
        Running = 0b0010;

    /// <summary>Twenty frames of 1 ms.</summary>
    public const int ChunkWords = 640;

    private readonly bool _native;
    private PioHost? _host;

    public CountingRig(string generation = "Cyclic", bool native = false, bool virtualTime = true)
    {
        _native = native;
        Kernel = Device = new EmulatedPioDevice(Board, Enum.Parse<DriverGeneration>(generation))
        {
            HasVirtualTime = virtualTime,
        };
    }

    public static GpioPlan Plan { get; } = new(Outputs: 0b1111, Inputs: 0b1_0000, Idle);

    public static TheoryData<bool> BothDrains => [false, true];

    public static TheoryData<string, bool> EveryDriverAndDrain =>
        new()
        {
            { "Old", false },
            { "Old", true },
            { "OneShot", false },
            { "OneShot", true },
            { "Cyclic", false },
            { "Cyclic", true },
        };

    public RecordingBoard Board { get; } = new();

    public EmulatedPioDevice Device { get; }

    /// <summary>What the host is opened on, when it is first used.</summary>
    public IPioKernel Kernel { get; set; }

    public PioHost Host
    {
        get
        {
            _host ??= new PioHost(Kernel, Plan, allowNativeHelper: _native);
            Skip.If(_native && !_host.UsesNativeHelper, "The build found no C compiler.");
            return _host;
        }
    }

    public static RunRequest Request(double frameMilliseconds = 1)
    {
        ushort[] code =
        [
            Set(Y, 31).Side(2, 2),
            Mov(Isr, X, Invert).Side(3, 2),
            Push().Side(3, 2),
            Jmp(4, XDecrement).Side(2, 2),
            Jmp(1, YDecrement).Side(2, 2),
            Mov(Y, Osr).Side(2, 2),
            Jmp(6, YDecrement).Side(2, 2),
        ];

        // A tick is 100 ns, and a frame has 131 of them besides the count in the OSR.
        var setup = new Setup
        {
            WrapTop = 6,
            Divider = 20,
            SideWidth = 2,
            JoinRx = true,
            X = uint.MaxValue,
            Osr = (uint)(frameMilliseconds * 10_000) - 131,
        };
        return new RunRequest(
            new PioProgram(code, [setup.Pack()], 0),
            Plan,
            [],
            128,
            TimeSpan.FromMilliseconds(frameMilliseconds),
            0
        );
    }

    public static uint[] WordsOf(SampleChunk chunk) => MemoryMarshal.Cast<byte, uint>(chunk.Bytes.Span).ToArray();

    /// <summary>Reads chunks of 1 ms frames from the start of a run, and checks that no word is missing.</summary>
    /// <returns>The numbers of the chunks that were marked as stalled, counted from 0.</returns>
    public static List<int> ReadInOrder(IHostRun run, int chunks)
    {
        List<int> stalled = [];
        for (int index = 0; index < chunks; index++)
        {
            var chunk = run.Read(default);
            Assert.Equal(Enumerable.Range(index * ChunkWords, ChunkWords).Select(word => (uint)word), WordsOf(chunk));
            Assert.False(chunk.FollowsGap);
            stalled.AddRange(chunk.Stalled ? [index] : []);
        }

        return stalled;
    }

    public IHostRun Start() => Host.Start(Request());

    /// <summary>
    /// Checks that the pins rest although time goes on, and that another program could have the whole block.
    /// </summary>
    public void AssertParkedAndFree()
    {
        int edges = Board.Edges.Count;
        Assert.Equal(Idle, Board.Levels);
        using var other = new RawFile(Device);
        Assert.Equal(0, other.Call(KernelHeader.SM_CLAIM, 0b1111));
        Assert.Equal(0, other.Call(KernelHeader.ADD_PROGRAM, 32));
        Assert.Equal(0, other.Call(KernelHeader.SM_CONFIG_XFER32, 1 << 16, 128, 4));
        Assert.Equal(edges, Board.Edges.Count);
    }

    public void Dispose() => _host?.Dispose();
}
