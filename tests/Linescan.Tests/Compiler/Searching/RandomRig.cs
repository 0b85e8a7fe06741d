using System.Text.Json.Nodes;
using SourceFile = Linescan.Compiler.SourceFile;

namespace Linescan.Tests.Compiler.Searching;

/// <summary>A made-up sensor with random limits, wired at random to one of the built-in converters.</summary>
internal sealed class RandomRig
{
    private readonly Random _random;
    private readonly JsonObject _pins = [];
    private readonly JsonObject _limits = [];
    private readonly JsonObject _wiring = [];
    private readonly JsonObject _sensor;
    private readonly JsonObject _rig;
    private int _nextGpio = 2;

    public RandomRig(int seed)
    {
        _random = new Random(seed);
        _sensor = JsonNode
            .Parse(
                """
                { "formatVersion": 1, "modes": { "only": {} },
                  "levels": { "any": { "high": { "min": "2 V" }, "low": {}, "source": "datasheet" } },
                  "outputs": { "OUT": { "channel": "gray", "source": "datasheet" } },
                  "figures": { "saturation": { "typ": "1 V", "source": "datasheet" }, "offset": { "typ": "1.2 V", "source": "datasheet" } } }
                """
            )!
            .AsObject();
        _rig = new JsonObject
        {
            ["formatVersion"] = 1,
            ["sensor"] = "Random",
            ["host"] = "pi5-pio",
            ["wiring"] = _wiring,
        };
        (_sensor["pins"], _sensor["limits"]) = (_pins, _limits);
        _pins["OUT"] = Sourced(new() { ["kind"] = "video" });
        _sensor["layout"] = Sourced(
            new()
            {
                ["dummy"] = _random.Next(3, 12),
                ["black"] = _random.Next(4, 9),
                ["effective"] = _random.Next(20, 60),
                ["trailing"] = _random.Next(4),
            }
        );
        bool freeRuns = _random.Next(4) == 0;
        AddGate(freeRuns);
        (freeRuns ? AddFreeClock : (Action)AddTwoPhases)();
        AddConverter();
        PeriodNs = Math.Round(Math.Exp(Math.Log(0.25 * GenerousPeriodNs) + (_random.NextDouble() * Math.Log(24))));
        _rig["pixelRate"] = FormattableString.Invariant($"{1e9 / PeriodNs} Hz");
    }

    public double PeriodNs { get; }

    /// <summary>
    /// A period with room for each limit one after another, each with the worst that any wire here does to it.
    /// </summary>
    public double GenerousPeriodNs { get; private set; }

    /// <summary>The longest period at which no maximum can be in the way.</summary>
    public double LongestPeriodNs { get; private set; } = 1e6;

    public SourceFile Sensor => new("Random.sensor.json", _sensor.ToJsonString());

    public SourceFile Rig => new("random.rig.json", _rig.ToJsonString());

    private static JsonObject Sourced(JsonObject section)
    {
        section["source"] = "datasheet";
        return section;
    }

    private static JsonArray Steps(params string[] steps) => [.. steps.Select(step => JsonValue.Create(step))];

    private void AddPin(string name, int? gpio = null, bool? inverts = null)
    {
        bool inverted = inverts ?? _random.Next(3) == 0;
        _pins[name] = Sourced(
            new()
            {
                ["kind"] = "clock",
                ["levels"] = "any",
                ["capacitance"] = $"{_random.Next(5, 200)} pF",
            }
        );
        _wiring["sensor." + name] = new JsonObject
        {
            ["gpio"] = gpio ?? _nextGpio++,
            ["through"] =
                inverted ? "74ACT04"
                : _random.Next(2) == 0 ? "74ACT244"
                : null,
        };
    }

    private int AddLimit(string symbol, string between, int mostMin, bool isInPixel)
    {
        // Skew, two half edges and a tick come to under 70 ns with these wires.
        int min = _random.Next(mostMin);
        _limits[symbol] = Sourced(new() { ["between"] = between, ["min"] = $"{min} ns" });
        GenerousPeriodNs += isInPixel ? min + 70 : 0;
        return min;
    }

    private void AddGate(bool freeRuns)
    {
        int shutter = _random.Next(3);
        if (shutter == 1)
        {
            AddPin("DRAIN");
            AddLimit("tDrain", "DRAIN rise -> DRAIN fall", 3000, false);
            AddLimit("tOpen", "DRAIN fall -> TG rise", 3000, false);
            _sensor["shutter"] = Sourced(
                new()
                {
                    ["style"] = "hold",
                    ["drains"] = new JsonObject { ["level"] = "DRAIN high" },
                }
            );
        }

        AddPin("TG");
        int width = AddLimit("tGate", "TG rise -> TG fall", 5000, false);
        _sensor["charge"] = Sourced(new() { ["gates"] = new JsonObject { ["open"] = "TG high" } });
        _sensor["transfer"] = Sourced(new() { ["steps"] = Steps("TG rise", "TG fall") });
        if (shutter == 2 && freeRuns)
        {
            AddPin("ST");
            AddLimit("tStore", "ST rise -> ST fall", 2000, false);
            _sensor["charge"]!["storage"] = "ST high";
            _sensor["transfer"]!["steps"] = Steps("TG rise", "ST rise", "ST fall", "TG fall");
            _sensor["shutter"] = Sourced(
                new()
                {
                    ["style"] = "pulse",
                    ["drains"] = new JsonObject { ["level"] = "ST high" },
                }
            );
        }
        else if (!freeRuns && _random.Next(3) == 0)
        {
            _limits["tGate"]!["max"] = $"{width + 2500} ns";
            LongestPeriodNs = 20_000;
        }

        _rig["exposure"] = _random.Next(2) == 0 ? null : $"{_random.Next(20, 3000)} us";
        _rig["clearingPulses"] = shutter == 2 && freeRuns && _random.Next(2) == 0 ? _random.Next(1, 5) : 0;
    }

    private void AddTwoPhases()
    {
        bool alternates = _random.Next(3) == 0,
            shares = _random.Next(2) == 0,
            firstInverts = _random.Next(2) == 0;
        AddPin("P1", inverts: firstInverts);
        AddPin("P2", shares ? _nextGpio - 1 : null, shares ? !firstInverts : null);
        AddPin("RS");
        string edge = alternates ? "P1 edge" : "P1 fall";
        AddLimit("tReset", "RS rise -> RS fall", 120, true);
        AddLimit("tClear", $"RS fall -> {edge}", 120, true);
        AddLimit("tLead", "P1 rise -> TG rise", 500, false);
        int trail = AddLimit("tTrail", "TG fall -> P1 fall", 2000, false);
        _sensor["pixel"] = Sourced(
            new()
            {
                ["steps"] = alternates
                    ? Steps("P1 fall/rise, P2 rise/fall", "RS rise", "RS fall")
                    : Steps("P1 rise, P2 fall", "RS rise", "RS fall", "P1 fall, P2 rise"),
            }
        );
        _sensor["transfer"]!["steps"] = Steps("P1 rise, P2 fall", "TG rise", "TG fall");
        var charge = _sensor["charge"]!;
        (charge["phases"], charge["output"], charge["reset"], charge["gates"]!["while"]) = (
            "P1, P2",
            edge,
            "RS high",
            "P1 high"
        );
        AddVideo(edge, "RS rise")["reference"] = new JsonObject { ["from"] = "RS fall", ["until"] = edge };
        if (_random.Next(3) == 0)
        {
            _limits["tTrail"]!["max"] = $"{trail + 2000} ns";
            LongestPeriodNs = Math.Min(LongestPeriodNs, 10_000);
        }
    }

    private void AddFreeClock()
    {
        int cycles = _random.Next(1, 4);
        AddPin("CLK");
        _sensor["pixel"] = Sourced(
            new()
            {
                ["freeRunning"] = "CLK",
                ["steps"] = Steps([
                    .. Enumerable.Range(0, 2 * cycles).Select(i => i % 2 == 0 ? "CLK fall" : "CLK rise"),
                ]),
            }
        );
        _sensor["charge"]!["output"] = "CLK fall 1";
        _limits["tPhase"] = Sourced(
            new()
            {
                ["between"] = _random.Next(2) == 0 ? "TG fall -> CLK fall" : "CLK fall -> TG fall",
                ["min"] = "0 ns",
            }
        );
        GenerousPeriodNs += cycles * 4 * 70;
        AddVideo("CLK fall 1", "CLK fall 1");
    }

    private JsonObject AddVideo(string from, string until)
    {
        int delay = _random.Next(150);
        GenerousPeriodNs += delay + 140;
        _limits["tVideo"] = Sourced(new() { ["max"] = $"{delay} ns" });
        var video = Sourced(
            new()
            {
                ["fallsWithLight"] = true,
                ["signal"] = new JsonObject
                {
                    ["from"] = from,
                    ["delay"] = "tVideo",
                    ["until"] = until,
                },
            }
        );
        _sensor["video"] = video;
        return video;
    }

    private void AddConverter()
    {
        var (name, clocks, data, width, periodNs) = _random.Next(8) switch
        {
            < 3 => ("AD9826", "CDSCLK1 CDSCLK2 ADCCLK SLOAD SCLK SDATA", "D", 8, 300),
            < 5 => ("AD9226", "CLK", "D", 12, 60),
            5 => ("AD7476A", "CS SCLK", "SDATA", 1, 1400),
            6 => ("MCP33131D", "CNVST SCLK", "SDO", 1, 2400),
            _ => ("MCP3201", "CS CLK", "DOUT", 1, 26_000),
        };
        (_rig["converter"], GenerousPeriodNs) = (name, GenerousPeriodNs + periodNs);
        clocks
            .Split(' ')
            .ToList()
            .ForEach(pin => _wiring["converter." + pin] = new JsonObject { ["gpio"] = _nextGpio++ });
        _wiring["converter." + data] = new JsonObject
        {
            ["gpio"] =
                _random.Next(2) == 0
                    ? $"{_nextGpio}..{_nextGpio + width - 1}"
                    : $"{_nextGpio + width - 1}..{_nextGpio}",
        };
        _wiring["sensor.OUT"] = new JsonObject
        {
            ["to"] =
                name == "AD9826"
                    ? _random.Next(2) == 0
                        ? "converter.VING"
                        : "converter.VINB"
                    : "converter.VIN",
        };
        _wiring["converter.OEB"] = name == "AD9826" ? new JsonObject { ["tied"] = "low" } : null;
        _wiring["converter.SDI"] = name == "MCP33131D" ? new JsonObject { ["tied"] = "high" } : null;
        _rig["analog"] = new JsonObject { ["offset"] = name == "AD9226" ? "-0.7 V" : "0 V" };
        _rig["converterOptions"] = new JsonObject
        {
            ["inverts"] = _random.Next(3) == 0,
            ["reversedBits"] = width > 1 && _random.Next(3) == 0,
        };
        LongestPeriodNs = Math.Min(LongestPeriodNs, name == "AD9226" ? 10_000 : 90_000);
    }
}
