using Linescan.Compiler;
using Linescan.Hosting;
using Linescan.Simulation;
using Linescan.Tests.Support;

namespace Linescan.Tests.RaspberryPi.Playing;

internal sealed record SeenLine(LineStatus Status, double Level, double ExposureSeconds);

/// <summary>A simulated rig on the SPI or the GPIO host, over a scene whose rows differ in brightness.</summary>
internal sealed class PlayedRig : IDisposable
{
    public PlayedRig(string host, string changes = "", Func<int, SampleChunk, SampleChunk>? meddle = null)
    {
        Compiled = Compile(host, changes);
        Simulator = new SimulatedHost(Compiled.Rig, new BlockPicture(3, 64), seed: 1);
        Scanner = new RigScanner(Compiled, new MeddlingHost(Simulator, chunk: meddle));
    }

    public CompiledRig Compiled { get; }

    public SimulatedHost Simulator { get; }

    public RigScanner Scanner { get; }

    public long Calls => Simulator.Spi?.Messages ?? Simulator.Gpio!.Calls;

    public static CompiledRig Compile(string host, string changes = "") =>
        host == "spi"
            ? TestRigs.Compile("tcd1304-pi4", changes)
            : TestRigs.Compile("ilx511-pi5", "\"host\": \"gpio\", \"pixelRate\": \"max\", " + changes);

    public List<SeenLine> Read(int count, Action<long>? afterLine = null, CancellationToken cancellation = default) =>
        [
            .. Scanner
                .ReadLines(count, cancellation)
                .Select(line =>
                {
                    var seen = new SeenLine(
                        line.Status,
                        line.Codes.Mean() - line.BlackLevels.Mean(),
                        line.Exposure.Seconds
                    );
                    afterLine?.Invoke(line.Number);
                    return seen;
                }),
        ];

    public void AssertParked()
    {
        var pins = Compiled.Program.Pins;
        Assert.Equal(
            pins.Idle & pins.Outputs & (Simulator.Latch is null ? uint.MaxValue : 0xFF00_0000),
            Simulator.Latch?.Outputs ?? Simulator.Gpio!.Levels
        );
    }

    public void AssertParkedAndWorksAgain()
    {
        AssertParked();
        Assert.Equal(LineStatus.Good, Read(1)[0].Status);
    }

    public void Dispose() => Scanner.Dispose();
}
