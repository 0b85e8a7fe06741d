using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Patterns;
using Linescan.Compiler.Searching;
using Linescan.Programs;

namespace Linescan.Compiler;

/// <summary>Lowers a design for its kind of host, and gathers all that a driver embeds.</summary>
internal static class ProgramBuilder
{
    private const double ExposureTolerance = 0.01;

    public static (LinePlan Line, List<MachineCode> Machines, SpiProgram? Spi)? Lower(Design design, RigSettings settings, DiagnosticBag diagnostics)
    {
        var setup = design.Pixel.Problem.Setup;
        var (planned, host) = (design.Planner.Plan(settings), setup.Rig.Host);
        var sequencer = planned.Value is null || !setup.IsPio ? null : SequencerMachine.Build(setup, planned.Value.Sequence);
        var machines = sequencer is null ? [] : planned.Value!.Readout.Machines().Append(sequencer).Concat(AccessoryMachines.Build(setup, sequencer.Divider, planned.Value.LineTicks)).ToList();
        var size = machines.Sum(machine => machine.Instructions.Count);
        var spi = setup.IsSpi && planned.Value is not null ? SpiLowering.Lower(new LinePattern(planned.Value)) : default;
        var (rule, fault) = (planned.Failure ?? spi.Failure) is { } failure ? (failure.Rule, failure.Explanation)
            : sequencer is null && setup.IsPio ? (Rules.GpiosApart, SequencerChoice.TooFarApart(setup, planned.Value!.Sequence).Explanation)
            : size > host.Instructions || machines.Count > host.Machines
                ? (Rules.DoesNotFit, $"the program takes {size} instructions and {machines.Count} state machines, but the host has {host.Instructions} and {host.Machines}.")
            : !planned.Value!.Readout.Frame.CatchesFirstPixel ? (Rules.DoesNotFit, "the sensor gives its first pixel before the converter can be started. A slower rate leaves more time.")
            : (null, null);
        if (rule is not null)
        {
            var key = settings.ClearingPulses > 0 && settings.Exposure == new PerChannel() ? "clearingPulses" : "exposure";
            diagnostics.Add(rule, setup.Rig.PlaceOf(key), $"{key}: {fault}");
        }

        return rule is null ? (planned.Value!, machines, spi.Value) : null;
    }

    public static LineProgram Assemble(Design design, LinePlan line, List<MachineCode> machines, SpiProgram? spi, AnalogSettings analog, RigSettings settings)
    {
        var setup = design.Pixel.Problem.Setup;
        uint Gpios(bool isData) => setup.Rig.Wires.Where(wire => wire.Pin.Kind == PinKind.Data == isData).SelectMany(wire => wire.Gpios).Aggregate(0u, (mask, gpio) => mask | (1u << gpio));
        static uint Bit(int? gpio) => gpio is { } number ? 1u << number : 0;
        var preamble = Preamble.Build(setup, analog, line.Sequence.Start);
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
            Spi = spi,
            Gpio = setup.Rig.Host.Kind == HostKind.BitBang ? GpioLowering.Lower(new LinePattern(line)) : null,
            ExposureTolerance = setup.IsSpi || (!setup.IsPio && settings.Exposure != new PerChannel()) ? ExposureTolerance : null,
        };
    }
}
