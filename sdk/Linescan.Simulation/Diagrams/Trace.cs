using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Waveforms;
using Linescan.Simulation.Traces;

namespace Linescan.Simulation.Diagrams;

/// <summary>
/// An edge at a pin. Times are in picoseconds; the ordinal counts a sensor pin's pulses within a pixel.
/// </summary>
internal readonly record struct TracedEdge(long Time, int Pin, bool Rises, int Ordinal);

/// <summary>The edges of two lines, from the running instruction words.</summary>
internal sealed class Trace
{
    private const int MostClearingPulses = 3,
        LongestExposureInLines = 8;

    private readonly List<TracedEdge>[] _edges;
    private readonly ulong _start;

    public Trace(CompiledRig asked)
    {
        Compiled = Shortened(asked);
        var (tracing, setup) = (new Tracing(Compiled), Compiled.Setup);
        (Pins, _start) = (tracing.Pins, tracing.Levels);
        _edges = [.. Pins.All.Select(_ => new List<TracedEdge>())];
        var counter = new EdgeCounter(Pins, Role.Sensor, setup.Sensor.Pixel);
        var gate = setup.Sensor.Charge.Gates[0].Open;
        var (gatePin, dataClock) = (
            Pins.Index(Role.Sensor, gate.Pin),
            Pins.Index(Role.Converter, Compiled.Lowered.ReadoutPin)
        );

        var ticks = _edges[dataClock];
        tracing.Run(2, (time, pin, rises) =>
        {
            _edges[pin].Add(new TracedEdge(time, pin, rises, counter.Count(pin)));
            if (pin == gatePin && rises != gate.High && ticks.Count == 0)
            {
                counter.Restart(tracing.Levels);
            }
        });
        ReadoutStart = ticks[0].Time;
        Pauses =
        [
            .. ticks
                .Zip(ticks.Skip(1), (last, next) => (From: last.Time, To: next.Time))
                .Where(pause => pause.To - pause.From > Period)
                .TakeLast(setup.Sensor.PassCount),
        ];
    }

    /// <summary>What was run: the rig as asked, or its twin with a shorter line.</summary>
    public CompiledRig Compiled { get; }

    public ClockPins Pins { get; }

    public long Period => Compiled.Design.Pixel.Grid.Period;

    public long ReadoutStart { get; }

    /// <summary>For each pass of the second line, the time before it in which the converter rests.</summary>
    public IReadOnlyList<(long From, long To)> Pauses { get; }

    /// <summary>The number of a pin's edges up to and including a time.</summary>
    public int CountUntil(int pin, long time)
    {
        int index = _edges[pin]
            .BinarySearch(
                new TracedEdge(time, pin, false, 0),
                Comparer<TracedEdge>.Create((a, b) => a.Time.CompareTo(b.Time))
            );
        return index < 0 ? ~index : index + 1;
    }

    public bool IsHigh(int pin, long time) => ((_start >> pin) & 1) != 0 != (CountUntil(pin, time) % 2 == 1);

    public List<TracedEdge> Between(int pin, long from, long to) =>
        _edges[pin][CountUntil(pin, from - 1)..CountUntil(pin, Math.Max(from - 1, to))];

    public List<TracedEdge> Around(int pin, long time, int each) =>
        _edges[pin][
            Math.Max(0, CountUntil(pin, time) - each)..Math.Min(_edges[pin].Count, CountUntil(pin, time) + each)
        ];

    public List<TracedEdge> Matching(Role role, Edge edge, long from, long to) =>
        Between(Pins.Index(role, edge.Pin), from, to)
            .FindAll(found => edge.Matches(edge.Pin, found.Rises, role == Role.Sensor ? found.Ordinal : edge.Ordinal));

    // A free-running clock makes edges all through an exposure, so a long one would take minutes to trace.
    private static CompiledRig Shortened(CompiledRig asked)
    {
        var (settings, planner) = (asked.Settings, asked.Design.Planner);
        double longest = LongestExposureInLines * planner.ShortestLine;
        double? Cut(double? seconds) => seconds > longest ? longest : seconds;
        var exposure = new PerChannel(
            Cut(settings.Exposure.All),
            Cut(settings.Exposure.Red),
            Cut(settings.Exposure.Green),
            Cut(settings.Exposure.Blue)
        );
        var twin = settings with
        {
            Exposure = exposure,
            ClearingPulses = Math.Min(settings.ClearingPulses, MostClearingPulses),
            SwitchFrom = null,
        };
        return twin == settings
            ? asked
            : RigCompiler.Compile(asked.Rig, twin with { PixelRate = asked.Program.PixelRateHz }, new DiagnosticBag())
                ?? asked;
    }
}
