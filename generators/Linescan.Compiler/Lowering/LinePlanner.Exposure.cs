using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Solving;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Lowering;

// Which kind of line gives the exposure that the settings ask for.
internal sealed partial class LinePlanner
{
    public const double LongestExposure = 60;

    // In a pattern each pulse is solved by itself.
    private const int MostPatternPulses = 32;

    // Long enough that each wait takes its largest form.
    private const long SampleTicks = 1 << 16;

    /// <summary>The shortest exposure in seconds, with no clearing pulses.</summary>
    public double ShortestExposure => 1e-12 * Setup.Shutter?.Style switch
    {
        null => ShortestLineTicks * Tick,
        ShutterStyle.Pulse when !PulsesFreely => HeldFloor() * Tick,
        ShutterStyle.Pulse when IsTriggered => ShortestCleared * Tick,
        ShutterStyle.Pulse when Setup.IsPio => Math.Min(ShortestLineTicks, ShortestPulsed) * Tick,
        _ => (HeldFloor() * Tick) + ExtraExposure,
    };

    public Outcome<LinePlan> Plan(RigSettings settings)
    {
        if (SwitchedLevels(Setup.Rig.Sensor, Sensor, settings.SwitchFrom) is { Count: > 0 } before)
        {
            return Switching(new ModeSwitch(_transfer.Problem, before));
        }

        var shutter = Setup.Shutter;
        var wanted = Sensor.Channels.Select(channel => AsMeant(settings.Exposure[channel])).ToList();
        if (wanted.Find(seconds => seconds is not (null or (> 0 and <= LongestExposure))) is { } absurd)
        {
            return Refuse($"{Quantity.Seconds(absurd)} is outside what can be timed. Choose from {Quantity.Seconds(ShortestExposure)} to {Quantity.Seconds(LongestExposure)}.");
        }

        if (settings.ClearingPulses > 0 && shutter?.Style != ShutterStyle.Pulse)
        {
            return Refuse($"{Sensor.PartName} has no shutter that clears by pulses. Leave \"clearingPulses\" out.");
        }

        long Ticks(double? seconds, long extra = 0) => seconds is { } stated ? Whole.Nearest(Quantity.ToPicoseconds(stated) - extra, Tick * Phases) * Phases : ShortestLineTicks;
        var ticks = wanted.ConvertAll(seconds => Ticks(seconds));
        if (ticks.Distinct().Count() > 1 && WhyNotPerColour(ticks) is { } why)
        {
            return Refuse($"each colour cannot have an exposure of its own: {why}.");
        }

        if (IsTriggered && shutter is null && wanted[0] is not null)
        {
            return Refuse("with a trigger and no shutter, each exposure lasts from one line to the next. Leave \"exposure\" out.");
        }

        if (ticks.Distinct().Count() == 1 && ticks[0] >= ShortestLineTicks && shutter is not { Always: true } && settings.ClearingPulses == 0 && !(IsTriggered && shutter is not null))
        {
            return WholeLine(Whole.Nearest(ticks[0], LineMultiple) * LineMultiple);
        }

        if (shutter is null)
        {
            var lack = Sensor.Shutter is null ? $"{Sensor.PartName} has no shutter" : "the shutter is tied off";
            return Refuse($"{Quantity.Seconds(wanted[0]!.Value)} is shorter than a line, and {lack}. At this rate the shortest exposure is {Quantity.Picoseconds(ShortestLineTicks * Tick)}; a faster rate shortens it.");
        }

        if (settings.ClearingPulses > MostPatternPulses && !(Setup.IsPio && PulsesFreely))
        {
            return Refuse($"{Setup.Rig.Host.Info.Name} makes {MostPatternPulses} clearing pulses at most.");
        }

        var isShort = ticks[0] < ShortestLineTicks;
        if (Setup.IsSpi && shutter.Style == ShutterStyle.Pulse && PulsesFreely && isShort && ticks[0] >= ShortestPulsed
            && PulsedOnBus(ticks[0], settings.ClearingPulses) is { } onBus)
        {
            return onBus;
        }

        var clearingPulses = shutter.Style == ShutterStyle.Pulse && (isShort || IsTriggered) ? Math.Max(FewestClearingPulses, settings.ClearingPulses) : settings.ClearingPulses;
        if (shutter.Style == ShutterStyle.Hold || !Setup.IsPio || !PulsesFreely)
        {
            var floor = HeldFloor();
            ticks = wanted.ConvertAll(seconds => seconds is null ? Math.Max(floor, ShortestLineTicks) : Ticks(seconds, ExtraExposure));
            return ticks.Min() >= floor ? Held(ticks, clearingPulses) : TooShort(wanted.Min()!.Value, (floor * Tick) + ExtraExposure);
        }

        if (IsTriggered)
        {
            return ticks[0] >= ShortestCleared ? Cleared(ticks[0], clearingPulses) : TooShort(wanted[0] ?? (ticks[0] * Tick * 1e-12), ShortestCleared * Tick);
        }

        var clears = settings.ClearingPulses > 0 && ticks[0] >= ShortestCleared && ticks[0] * (settings.ClearingPulses + 1L) > ShortestLineTicks;
        return clears ? Cleared(ticks[0], settings.ClearingPulses) : ticks[0] >= ShortestPulsed ? Pulsed(ticks[0], settings.ClearingPulses) : TooShort(wanted[0] ?? (ticks[0] * Tick * 1e-12), ShortestPulsed * Tick);
    }

    /// <summary>The largest line of each kind that any settings can ask for, and whether every rig must have room for it.</summary>
    public IEnumerable<(Outcome<LinePlan> Plan, bool IsEssential)> LargestPlans(ModeSwitch? largestSwitch)
    {
        if (Setup.Shutter is not { Always: true })
        {
            yield return (WholeLine(ShortestLineTicks + SampleTicks), true);
        }

        if (largestSwitch is not null)
        {
            yield return (Switching(largestSwitch), true);
        }

        if (Setup.Shutter?.Style == ShutterStyle.Hold)
        {
            var distinct = Sensor.Channels.Select((_, i) => SampleTicks * (i + 1)).ToList();
            yield return (Held(WhyNotPerColour(distinct) is null ? distinct : distinct.ConvertAll(_ => SampleTicks)), Shutter.Always);
        }
        else if (Setup.Shutter is not null && PulsesFreely)
        {
            yield return (Pulsed(ShortestPulsed + SampleTicks, 1), false);
            yield return (Cleared(ShortestCleared + SampleTicks, 2), false);
        }
    }

    /// <summary>The levels that another mode gives the pins which this one switches by rule, where they differ.</summary>
    public static List<Level> SwitchedLevels(Sensor sensor, SensorMode mode, string? earlier) =>
    [
        .. from old in sensor.Modes.Where(candidate => candidate.Name == earlier).SelectMany(candidate => candidate.Hold)
           where mode.Hold.Contains(old.Opposite) && mode.Transfer.Moves().Any(move => move.Kind == MoveKind.Switch && move.Pin == old.Pin)
           select old,
    ];

    private static Failure Refuse(string why) => new(Rules.Exposure, "the exposure", () => why);

    /// <summary>Reports show four digits. An exposure that reads like the shortest, or like the shortest line, is that one.</summary>
    private double? AsMeant(double? seconds)
    {
        if (seconds is not ({ } typed and > 0))
        {
            return seconds;
        }

        var line = ShortestLineTicks * Tick * 1e-12;
        return Setup.Shutter is not { Always: true } && typed < line && Quantity.IsPrintOf(typed, line, Dimension.Time) ? line
            : typed < line && typed < ShortestExposure && Quantity.IsPrintOf(typed, ShortestExposure, Dimension.Time) ? ShortestExposure
            : typed;
    }

    private Failure TooShort(double seconds, long shortest) =>
        Refuse($"{Quantity.Seconds(seconds)} is too short for the shutter of {Sensor.PartName}. At this rate the shortest exposure is {Quantity.Picoseconds(shortest)}.");

    /// <summary>The shortest exposure through a held shutter, once the limits between its drains and the transfer are counted in.</summary>
    private long HeldFloor()
    {
        var open = new Step([.. Shutter.Drains.Select(drain => drain.Level.Opposite.Move).Distinct()]);
        var closed = Setup.Rest.With(Shutter.Drains.Select(drain => drain.Level));
        var system = new TransferProblem(_transfer.Problem.Pixel, [open, .. _transfer.Problem.Steps], [], closed).Constrain(_transfer.Divider, []).Value;
        var lead = Enumerable.Range(0, _transfer.Problem.Steps.Count)
            .Max(step => (system?.Least(TransferProblem.FirstStep, TransferProblem.FirstStep + 1 + step) ?? 0) - (_transfer.Step(step) - _transfer.Step(0)));
        return Math.Max(ShortestHeld, Whole.RoundUp(lead + Sensor.Channels.Max(ExposureEnd), Phases));
    }

    private string? WhyNotPerColour(List<long> ticks)
    {
        if (Setup.Shutter is not { Style: ShutterStyle.Hold } shutter)
        {
            return Sensor.Shutter is { Style: ShutterStyle.Hold } ? "the shutter is tied off. Give its pins a GPIO each" : $"{Sensor.PartName} has no shutter for each";
        }

        var shared = Sensor.Channels.Select((channel, i) => (Wire: Setup.SensorPins.Wire(shutter.Drains.First(drain => (drain.Channel ?? channel) == channel).Level.Pin), Ticks: ticks[i]))
            .GroupBy(drain => drain.Wire.Gpio).FirstOrDefault(group => group.Select(drain => drain.Ticks).Distinct().Count() > 1);
        return shared is null ? null : $"GPIO {shared.Key} drives the shutter of more than one ({Names.List(shared.Select(drain => drain.Wire.Name).Distinct())})";
    }
}
