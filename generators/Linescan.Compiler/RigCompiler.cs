using Linescan.Compiler.Checks;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Patterns;
using Linescan.Compiler.Searching;
using Linescan.Compiler.Units;
using Linescan.Programs;

namespace Linescan.Compiler;

/// <summary>The pipeline from a rig that has been read to its program: check, solve, lower.</summary>
internal static class RigCompiler
{
    private const double ExposureTolerance = 0.01;

    /// <summary>The sensor's modes that the rig's wiring allows.</summary>
    public static IEnumerable<SensorMode> Modes(Rig rig) => rig.Sensor.Modes.Where(mode => Allows(rig, mode));

    /// <summary>The channels that any of those modes gives. The compiled mode's need no second look.</summary>
    public static IEnumerable<Channel> Channels(CompiledRig compiled) =>
        from mode in compiled.Rig.Sensor.Modes
        from channel in mode.Channels
        group mode by channel into modes
        where compiled.Setup.Sensor.Channels.Contains(modes.Key) || modes.Any(mode => Allows(compiled.Rig, mode))
        orderby modes.Key
        select modes.Key;

    public static CompiledRig? Compile(Rig rig, RigSettings settings, DiagnosticBag diagnostics, CancellationToken cancellation = default)
    {
        var errors = diagnostics.ErrorCount;
        FactsAreConfirmed.Check(rig, diagnostics);
        LevelsAreInRange.Check(rig, diagnostics);
        if (ChooseMode(rig, settings, diagnostics) is not { } mode || Connect(rig, mode, diagnostics) is not { } setup)
        {
            return null;
        }

        var analog = new AnalogSettings(setup, settings);
        analog.Check(diagnostics);
        SignalFitsTheConverter.Check(setup, analog, diagnostics);
        EdgesAreFastEnough.Check(setup.SensorPins, diagnostics);
        EdgesAreFastEnough.Check(setup.ConverterPins, diagnostics);

        var rates = new RateSearch(setup, settings, cancellation);
        var design = rates.Find(settings.PixelRate, diagnostics);
        if (design is null && rates.Fastest is { } fastest && settings.Exposure != new PerChannel() && settings.PixelRate > fastest.RateHz)
        {
            // An exposure that not even the fastest rate can give is a fault of its own.
            Lower(fastest, settings, diagnostics);
        }

        if (design is null || Lower(design, settings, diagnostics) is not var (line, machines, spi))
        {
            return null;
        }

        var limits = LimitReport.Of(line.Transfer);
        WarnOfSoftLimits(rig, limits, diagnostics);
        MaximaCanBeKept.Check(rig, limits, diagnostics);
        var program = Assemble(design, line, machines, spi, analog, settings);
        if (settings.SwitchFrom is null)
        {
            AccessoriesCanWork.CheckPace(rig, program, diagnostics);
        }

        return diagnostics.ErrorCount > errors ? null : new CompiledRig(setup, settings, rates, design, line, machines, program, limits);
    }

    private static bool Allows(Rig rig, SensorMode mode) => Connect(rig, mode, new DiagnosticBag()) is not null;

    private static SensorMode? ChooseMode(Rig rig, RigSettings settings, DiagnosticBag diagnostics)
    {
        var mode = settings.Mode is null ? Modes(rig).FirstOrDefault() ?? rig.Sensor.Modes[0] : rig.Sensor.Modes.FirstOrDefault(candidate => Names.Same(candidate.Name, settings.Mode));
        if (mode is null)
        {
            var offer = Names.Offer(settings.Mode!, rig.Sensor.Modes.Select(candidate => candidate.Name));
            diagnostics.Add(Rules.UnknownName, rig.PlaceOf("mode"), $"mode: Unknown mode {Names.Quote(settings.Mode!)}. {offer}");
        }

        return mode;
    }

    private static Setup? Connect(Rig rig, SensorMode mode, DiagnosticBag diagnostics)
    {
        var errors = diagnostics.ErrorCount;
        PinsAreWired.Check(rig, mode, diagnostics);
        GpiosAreUsable.Check(rig, diagnostics);
        AccessoriesCanWork.CheckWiring(rig, diagnostics);
        if (diagnostics.ErrorCount > errors || ConverterChoice.Choose(rig, mode, diagnostics) is not { } converter)
        {
            return null;
        }

        WiresSuitTheHost.Check(rig, mode, converter, diagnostics);
        if (diagnostics.ErrorCount > errors)
        {
            return null;
        }

        var setup = new Setup(rig, mode, converter);
        TiesSuitTheMode.Check(setup, diagnostics);
        SharedGpiosAgree.Check(setup, diagnostics);
        BusesCanBeRead.Check(setup, diagnostics);
        return diagnostics.ErrorCount > errors ? null : setup;
    }

    private static (LinePlan Line, List<MachineCode> Machines, SpiProgram? Spi)? Lower(Design design, RigSettings settings, DiagnosticBag diagnostics)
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

    private static void WarnOfSoftLimits(Rig rig, List<LimitMargin> limits, DiagnosticBag diagnostics)
    {
        foreach (var broken in limits.Where(limit => limit is { Margin: < 0, Limit: not TransitionLimit }))
        {
            var amount = broken.Margin < -Solving.LimitBinder.Never / 2 ? "between readouts" : $"by {Quantity.Picoseconds(-broken.Margin)}";
            diagnostics.Add(
                Rules.SoftLimit, rig.PlaceOf("pixelRate"), $"pixelRate: {broken.Part} {broken.Limit.Symbol} ({broken.Limit.Description}) is missed {amount}. It is advice, not a limit; another rate may meet it.");
        }
    }

    private static LineProgram Assemble(Design design, LinePlan line, List<MachineCode> machines, SpiProgram? spi, AnalogSettings analog, RigSettings settings)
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
            Spi = spi,
            Gpio = setup.Rig.Host.Kind == HostKind.BitBang ? GpioLowering.Lower(new LinePattern(line)) : null,
            ExposureTolerance = setup.IsSpi || (!setup.IsPio && settings.Exposure != new PerChannel()) ? ExposureTolerance : null,
        };
    }
}
