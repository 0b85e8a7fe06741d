using Linescan.Compiler;
using Linescan.Compiler.Waveforms;

namespace Linescan.Cli.Captures;

/// <summary>The pins' levels at one time, one bit each. A pin that is not known counts as low.</summary>
internal readonly record struct PinLevels(long Time, ulong High, ulong Known);

/// <summary>Which channel of a capture shows which pin of the sensor.</summary>
internal sealed class PinMap
{
    private const int MostNamesShown = 16;

    private readonly (ulong Bit, int Slot, Logic High)[] _wires;

    public PinMap(ClockPins pins, CaptureReader capture, IEnumerable<string> requests)
    {
        var names = pins.All.Select(pin => pin.Name).ToList();
        var chosen = new Dictionary<string, (CaptureChannel Channel, bool Inverted)>();
        foreach (string request in requests)
        {
            if (request.Split('=', 2, StringSplitOptions.TrimEntries) is not [var typed, [_, ..] source])
            {
                throw new PinRequestException($"--pin: {Names.Quote(request)} is not PIN=CHANNEL.");
            }

            string pin = names.Find(name => Names.Same(name, typed)) ?? throw new PinRequestException(
                $"--pin: The sensor has no clock pin {Names.Quote(typed)}. {Names.Offer(typed, names)}");
            string wanted = source[0] == '!' ? source[1..].Trim() : source;
            var channel = Find(capture.Channels, wanted, pin)
                ?? (wanted is ['#', .. var digits] && int.TryParse(digits, out int number) && number > 0 ? capture.Channels.ElementAtOrDefault(number - 1) : null)
                ?? throw new PinRequestException(
                    $"--pin: The capture has no channel {Names.Quote(wanted)}. {Describe(capture)}");
            if (!chosen.TryAdd(pin, (channel, source[0] == '!')))
            {
                throw new PinRequestException($"--pin: {pin} is given twice.");
            }
        }

        var candidates = capture.Channels.FindAll(channel => !InScope(channel, "converter"));
        foreach (string pin in names)
        {
            if (!chosen.ContainsKey(pin) && Find(candidates, pin, pin) is { } channel)
            {
                chosen[pin] = (channel, false);
            }
        }

        _wires = [.. chosen.Select(wire => (1UL << names.IndexOf(wire.Key), wire.Value.Channel.Slot, wire.Value.Inverted ? Logic.Low : Logic.High))];
        _wires.ForEach(wire => capture.Require(wire.Slot));
        Captured = _wires.Aggregate(0UL, (all, wire) => all | wire.Bit);
        Sources = [.. names.Where(chosen.ContainsKey).Select(pin => (pin, (chosen[pin].Inverted ? "!" : "") + chosen[pin].Channel.FullName))];
    }

    public ulong Captured { get; }

    public IReadOnlyList<(string Pin, string Channel)> Sources { get; }

    public static string Describe(CaptureReader capture) => capture.Channels.Count == 0 ? "It has no one-bit channels."
        : $"Its channels are {string.Join(", ", capture.Channels.Take(MostNamesShown).Select(channel => Names.Quote(channel.Name)))}{(capture.Channels.Count > MostNamesShown ? " and more" : "")}.";

    public PinLevels Read(CaptureReader capture)
    {
        ulong high = 0, known = 0;
        foreach (var wire in _wires)
        {
            var level = capture.Levels[wire.Slot];
            high |= level == wire.High ? wire.Bit : 0;
            known |= level != Logic.Unknown ? wire.Bit : 0;
        }

        return new PinLevels(capture.Time, high, known);
    }

    private static bool InScope(CaptureChannel channel, string scope) => Names.Same(channel.Scope.Split('.')[^1], scope);

    private static CaptureChannel? Find(List<CaptureChannel> channels, string name, string pin)
    {
        var named = channels.FindAll(channel => Names.Same(channel.Name, name) || Names.Same(channel.FullName, name));

        // The outer scopes may be left out.
        named = named.Count > 0
            ? named
            : channels.FindAll(channel => channel.FullName.EndsWith("." + name, StringComparison.OrdinalIgnoreCase));
        var best = named.FindAll(channel => InScope(channel, "sensor")) is [_, ..] preferred ? preferred : named;
        return best.DistinctBy(channel => channel.Slot).Count() <= 1 ? best.FirstOrDefault()
            : throw new PinRequestException(
                $"Several channels are named {Names.Quote(name)}. Choose one with --pin {pin}=SCOPE.NAME, or by position with --pin '{pin}=#1'.");
    }
}
