using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Patterns;
using Linescan.Compiler.Searching;
using Linescan.Compiler.Solving;
using Linescan.Programs;

namespace Linescan.Compiler;

/// <summary>Lowers a design for its kind of host, and gathers all that a driver embeds.</summary>
internal static class ProgramBuilder
{
    private const double ExposureTolerance = 0.01;
    private const int PixelsOfAShortRest = 8;

    public static LoweredLine? Lower(Design design, RigSettings settings, DiagnosticBag diagnostics)
    {
        var setup = design.Pixel.Problem.Setup;
        var planned = design.Planner.Plan(settings);
        var lowered = planned.Value is not { } plan ? planned.Failure!
            : !plan.Readout.Frame.CatchesFirstPixel ? MissesFirstPixel()
            : setup.IsPio ? ToMachines(design.Planner, plan)
            : ToPattern(plan);
        if (lowered.Failure is { } failure)
        {
            var key = settings.ClearingPulses > 0 && settings.Exposure == new PerChannel() ? "clearingPulses" : "exposure";
            diagnostics.Add(failure.Rule, setup.Rig.PlaceOf(key), $"{key}: {failure.Explanation}");
        }

        return lowered.Value;
    }

    public static LineProgram Assemble(Design design, LoweredLine lowered, Preamble registers, AnalogSettings analog, RigSettings settings)
    {
        var (setup, (line, machines)) = (design.Pixel.Problem.Setup, lowered);
        uint Gpios(bool isData) => setup.Rig.Wires.Where(wire => wire.Pin.Kind == PinKind.Data == isData).SelectMany(wire => wire.Gpios).Aggregate(0u, (mask, gpio) => mask | (1u << gpio));
        static uint Bit(int? gpio) => gpio is { } number ? 1u << number : 0;
        var preamble = registers.Levels();
        return new LineProgram(
            setup.Sensor.Name,
            design.RateHz,
            line.LineTicks * line.Transfer.Tick / 1e12,
            [.. setup.Sensor.Channels.Select((channel, i) => new ChannelSettings(line.Exposures[i] / 1e12, analog.Gain(channel), analog.Offset(channel)))],
            line.Readout.Frame.Format(),
            line.Readout.Frame.Layout(),
            new GpioPlan(Gpios(isData: false) | setup.StepGpio, Gpios(isData: true) | Bit(setup.Rig.Trigger?.Gpio) | Bit(setup.StepGpio == 0 ? null : setup.Rig.Motor!.Home), line.Readout.Idle),
            preamble.Count == 0 && line.Sequence.Start != line.Readout.Idle ? [line.Sequence.Start] : preamble,
            Linker.Link(machines))
        {
            Motor = AccessoryMachines.Motor(setup, line),
            Lamp = setup.Rig.Lamp,
            Trigger = setup.Rig.Trigger,
            ExposesAfterReadout = setup.IsPio && line.ExposesAfterReadout,
            LinkSlackSeconds = setup.IsPio ? line.LinkSlackTicks * line.Transfer.Tick / 1e12 : 0,
            Spi = lowered.Spi?.Program,
            Gpio = setup.Rig.Host.Kind == HostKind.BitBang ? GpioLowering.Lower(new LinePattern(line)) : null,
            ExposureTolerance = setup.IsSpi || (!setup.IsPio && settings.Exposure != new PerChannel()) ? ExposureTolerance : null,
        };
    }

    private static Failure MissesFirstPixel() =>
        new(Rules.DoesNotFit, "the first pixel", () => "the sensor gives its first pixel before the converter can be started. A slower rate leaves more time.");

    private static Outcome<LoweredLine> ToMachines(LinePlanner planner, LinePlan plan)
    {
        var host = plan.Setup.Rig.Host;
        static int SizeOf(List<MachineCode> machines) => machines.Sum(machine => machine.Instructions.Count);
        foreach (var swept in SequencedLine.Swept(planner, plan))
        {
            if (swept.Machines() is var sweeping && SizeOf(sweeping) <= host.Instructions)
            {
                return new LoweredLine(swept.Plan, sweeping);
            }
        }

        if (SequencedLine.Of(plan)?.Machines() is not { } resting)
        {
            return SequencerChoice.WhyNoSequencer(plan.Setup, plan.Sequence);
        }

        if (SizeOf(resting) > host.Instructions || resting.Count > host.Machines)
        {
            return new Failure(Rules.DoesNotFit, "the host's instructions", () =>
                $"the program takes {SizeOf(resting)} instructions and {resting.Count} state machines, but the host has {host.Instructions} and {host.Machines}.");
        }

        var sweeps = planner.SweepsOf(plan);
        var why = sweeps.Obstacle ?? $"the host's {host.Instructions} instructions leave no room to keep them running";
        return new LoweredLine(plan, resting) { Rest = sweeps.IsWanted ? new ClockRest(plan.SpareTicks * plan.Transfer.Tick, why) : null };
    }

    private static Outcome<LoweredLine> ToPattern(LinePlan plan)
    {
        var pattern = new LinePattern(plan);
        var spi = plan.Setup.IsSpi ? SpiLowering.Lower(pattern) : default;
        if (spi.Failure is { } failure)
        {
            return failure;
        }

        var restTicks = plan.SpareTicks - (spi.Value?.SweptTicks ?? 0);
        var rests = plan.Setup.Sensor.FreeClock is null && restTicks > PixelsOfAShortRest * pattern.Pixel.Grid.Ticks;
        var why = plan.Setup.IsSpi ? "one SPI transfer holds no more" : "software does not clock the sensor while it waits";
        return new LoweredLine(plan, []) { Spi = spi.Value, Rest = rests ? new ClockRest(restTicks * plan.Transfer.Tick, why) : null };
    }
}
