using Linescan.Compiler;
using Linescan.Generators.Emitting.Targets;
using Linescan.Programs;
using static Linescan.Generators.Emitting.CodeWriter;

namespace Linescan.Generators.Emitting;

/// <summary>The solved program as a value.</summary>
internal sealed class ProgramEmitter(CodeWriter code, CompiledRig compiled)
{
    private const string Programs = "global::Linescan.Programs";
    private const int LevelsPerLine = 8;

    private readonly TargetEmitter _target = TargetEmitter.For(compiled.Lowered, code);

    private LineProgram Program => compiled.Program;

    public void Emit()
    {
        var (format, frame, pins) = (Program.Format, Program.Frame, Program.Pins);
        code.Doc("The program for the rig file's own settings, solved when this was built.");
        code.Line($"public static {Programs}.LineProgram DefaultProgram {{ get; }} = new(");
        code.Indented(() =>
        {
            code.Line($"Mode: {Text(Program.Mode)},");
            code.Line($"PixelRateHz: {Number(Program.PixelRateHz)},");
            code.Line($"LinePeriodSeconds: {Number(Program.LinePeriodSeconds)},");
            Array($"Channels: new {Programs}.ChannelSettings[]", Program.Channels.Select(Settings), ",");
            var channels = string.Join(", ", format.Channels.Select(channel => $"global::Linescan.Channel.{channel}"));
            code.Line($"Format: new(Width: {Number(format.Width)}, new[] {{ {channels} }}, Bits: {Number(format.Bits)}, FallsWithLight: {Flag(format.FallsWithLight)},");
            code.Indented(() => Array("new global::Linescan.LineSegment[]", format.Segments.Select(Segment), $", DotsPerInch: {(format.DotsPerInch is { } dots ? Number(dots) : "null")}),"));
            code.Line(FormattableString.Invariant(
                $"Frame: new(Bytes: {frame.Bytes}, HeaderWords: {frame.HeaderWords}, TrailerWords: {frame.TrailerWords}, FirstCounter: {Hex(frame.FirstCounter)}, Passes: {frame.Passes}, WarmUpLines: {frame.WarmUpLines},"));
            code.Indented(() => Array($"new {Programs}.SampleTap[]", frame.Taps.Select(Tap), "),"));
            code.Line($"Pins: new(Outputs: {Hex(pins.Outputs)}, Inputs: {Hex(pins.Inputs)}, Idle: {Hex(pins.Idle)}),");
            Array("Preamble: new uint[]", Program.Preamble.Select((levels, i) => (levels, i)).GroupBy(entry => entry.i / LevelsPerLine, entry => Hex(entry.levels)).Select(row => string.Join(", ", row)), ",");
            code.Line("Pio: new(");
            code.Indented(_target.WritePioArguments);
            WriteRest();
        });
    }

    private static string Settings(ChannelSettings channel) => $"new(ExposureSeconds: {Number(channel.ExposureSeconds)}, Gain: {Number(channel.Gain)}, OffsetVolts: {Number(channel.OffsetVolts)})";

    private static string Segment(LineSegment segment) =>
        FormattableString.Invariant($"new(ChannelIndex: {segment.ChannelIndex}, First: {segment.First}, Step: {segment.Step}, Count: {segment.Count}, RowDelay: {Number(segment.RowDelay)})");

    private static string Tap(SampleTap tap) => FormattableString.Invariant(
        $"new(Pass: {tap.Pass}, HighByte: {tap.HighByte}, LowByte: {tap.LowByte}, Stride: {tap.Stride}, Backwards: {Flag(tap.Backwards)}, BlackLead: {tap.BlackLead}, BlackCount: {tap.BlackCount}, ")
        + FormattableString.Invariant($"new(Mirrored: {Flag(tap.Coding.Mirrored)}, Shift: {tap.Coding.Shift}, Mask: 0x{tap.Coding.Mask:X4}, Flip: 0x{tap.Coding.Flip:X4}))");

    private void WriteRest()
    {
        code.Line("{");
        code.Indented(() =>
        {
            code.Line($"ExposureTolerance = {(Program.ExposureTolerance is { } tolerance ? Number(tolerance) : "null")},");
            code.Line($"ExposesAfterReadout = {(Program.ExposesAfterReadout ? "true" : "false")},");
            code.Line($"LinkSlackSeconds = {Number(Program.LinkSlackSeconds)},");
            _target.WriteMembers();
            WriteAccessories();
        });
        code.Line("};");
    }

    private void WriteAccessories()
    {
        static string Gpio(int? gpio) => gpio is { } number ? Number(number) : "null";
        if (Program.Lamp is { } lamp)
        {
            code.Line($"Lamp = new(Gpio: {Number(lamp.Gpio)}, ActiveLow: {Flag(lamp.ActiveLow)}, WarmUpSeconds: {Number(lamp.WarmUpSeconds)}),");
        }

        if (Program.Trigger is { } trigger)
        {
            code.Line($"Trigger = new(Gpio: {Number(trigger.Gpio)}, Falling: {Flag(trigger.Falling)}, PulsesPerLine: {Number(trigger.PulsesPerLine)}, MaxRate: {Number(trigger.MaxRate)}),");
        }

        if (Program.Motor is not { } motor)
        {
            return;
        }

        code.Line($"Motor = new(Step: {Gpio(motor.Step)}, Direction: {Gpio(motor.Direction)}, Enable: {Gpio(motor.Enable)}, Coils: new int[] {{ {string.Join(", ", motor.Coils.Select(coil => Number(coil)))} }}, "
            + $"Home: {Gpio(motor.Home)}, Reversed: {Flag(motor.Reversed)}, StepsPerLine: {Number(motor.StepsPerLine)},");
        code.Open($"    StartRate: {Number(motor.StartRate)}, MaxRate: {Number(motor.MaxRate)}, Acceleration: {Number(motor.Acceleration)}, Travel: {Number(motor.Travel)}, PulseSeconds: {Number(motor.PulseSeconds)})");
        if (motor.Timing is { } timing)
        {
            code.Line($"Timing = new(TickSeconds: {Number(timing.TickSeconds)}, LineTicks: {Number(timing.LineTicks)}, FirstTransferTicks: {Number(timing.FirstTransferTicks)}, "
                + $"StepOverhead: {Number(timing.StepOverhead)}, CountBits: {Number(timing.CountBits)},");
            code.Line($"    Moving: {PioEmitter.OnOneLine(timing.Moving)},");
            code.Line($"    Homing: {PioEmitter.OnOneLine(timing.Homing)}),");
        }

        code.Close(",");
    }

    private void Array(string head, IEnumerable<string> items, string tail)
    {
        code.Open(head);
        items.ForEach(item => code.Line(item + ","));
        code.Close(tail);
    }
}
