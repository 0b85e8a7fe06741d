using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Solving;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Searching;

/// <summary>Finds the design for a pixel rate: the fastest, the slowest, or the nearest to a given one.</summary>
internal sealed class RateSearch
{
    // A given rate is moved by no more than this share to find one that the host can make.
    private const double MostRounding = 0.03;
    private const int MostNeighbours = 16;
    private const int MostFineTries = 192;
    private const double Tolerance = 1e-9;

    private readonly Setup _setup;
    private readonly DesignSearch _designs;
    private readonly Lazy<(Design? Design, Failure? Obstacle)> _fastest;
    private readonly Lazy<(Design? Design, Failure? Obstacle)> _slowest;
    private readonly long _fewestCycles;
    private readonly long _mostCycles;

    public RateSearch(Setup setup, RigSettings settings, CancellationToken cancellation)
    {
        (_setup, _designs, Bounds) = (setup, new DesignSearch(setup, settings, cancellation), RateBounds.Of(setup));
        _fewestCycles = (long)Math.Ceiling(Math.Min(CyclesAt(Bounds.Fastest.Hertz), 1e15) * (1 - Tolerance));
        _mostCycles = (long)Math.Floor(CyclesAt(Bounds.Slowest.Hertz) * (1 + Tolerance));
        _fastest = new(() => Walk(_fewestCycles, 1));
        _slowest = new(() => Walk(_mostCycles, -1));
    }

    public RateBounds Bounds { get; }

    public Design? Fastest => _fastest.Value.Design;

    public Design? Slowest => _slowest.Value.Design;

    /// <summary>What keeps the rig from running faster.</summary>
    public string LimitedBy => _fastest.Value is { Design: not null, Obstacle: var obstacle } && (obstacle is not null || (_setup.IsSpi && Fastest!.Cycles > _fewestCycles))
        ? (obstacle?.Subject ?? "") + (!_setup.IsSpi ? "" : (obstacle is null ? "" : ", with ") + $"the SPI clock that {_setup.Converter.PartName} {_setup.Converter.Data.Delay.Symbol} allows")
        : Bounds.Fastest.Name;

    public Design? Find(double hertz, DiagnosticBag diagnostics)
    {
        if (_designs.WiringFailure is { } apart)
        {
            Report(diagnostics, apart.Rule, apart.Explanation);
            return null;
        }

        var design = hertz == RigSettings.Fastest ? Fastest : Near(hertz) ?? AsPrinted(hertz);
        if (design is null)
        {
            Refuse(hertz, diagnostics);
        }
        else if (hertz != RigSettings.Fastest && Math.Abs((design.RateHz / hertz) - 1) > Tolerance)
        {
            Report(diagnostics, Rules.RateRounded, $"{Quantity.Hertz(hertz)} lies between the rates that the host's ticks give. The nearest, {Quantity.Number(design.RateHz)} Hz, is used.");
        }

        return design;
    }

    private double CyclesAt(double hertz) => _setup.Rig.Host.ClockHz / hertz;

    /// <summary>Reports show four digits, which may lie just outside the range that they describe.</summary>
    private Design? AsPrinted(double hertz) =>
        new[] { Fastest, Slowest }.FirstOrDefault(end => end is not null && Quantity.IsPrintOf(hertz, end.RateHz, Dimension.Frequency));

    private Design? Near(double hertz)
    {
        var wanted = CyclesAt(hertz);
        if (!(hertz <= Bounds.Fastest.Hertz * (1 + Tolerance) && hertz >= Bounds.Slowest.Hertz * (1 - Tolerance)))
        {
            return null;
        }

        var reach = (int)Math.Min(1000, Math.Max(4, wanted * MostRounding));
        var neighbours = Enumerable.Range(-reach, (2 * reach) + 2).Select(step => (long)wanted + step).Where(cycles => cycles >= _fewestCycles && cycles <= _mostCycles)
            .OrderBy(cycles => Math.Abs((1 / wanted) - (1.0 / cycles))).Where(_designs.CanTry).Take(MostNeighbours);
        var design = neighbours.Select(cycles => _designs.At(cycles).Value).FirstOrDefault(found => found is not null);

        // Rounding bridges the gaps between rates that work. It does not stretch their range.
        return design is null || Math.Abs(design.Cycles - wanted) < 1 || (design.Cycles > wanted ? Fastest?.Cycles < wanted : Slowest?.Cycles > wanted) ? design : null;
    }

    /// <summary>Goes inwards from a bound: period by period at first, then in growing strides. The obstacle is what stopped the last try.</summary>
    private (Design? Design, Failure? Obstacle) Walk(long cycles, int direction)
    {
        Failure? obstacle = null;
        for (var tries = 0; _designs.WiringFailure is null && cycles >= _fewestCycles && cycles <= _mostCycles; cycles += direction)
        {
            if (!_designs.CanTry(cycles))
            {
                continue;
            }

            var outcome = _designs.At(cycles);
            if (outcome.Value is not null)
            {
                return (outcome.Value, obstacle);
            }

            obstacle = outcome.Failure;

            // A try that fails only on size is the costly kind, and a slightly slower rate seldom mends it.
            tries += !_setup.IsPio ? (direction > 0 ? 1 : 64) : obstacle!.Rule == Rules.DoesNotFit ? 32 : 4;
            var stride = (long)(cycles * (tries < MostFineTries ? 0.005 : tries < 3 * MostFineTries ? 0.2 : 3));

            // Long strides land on multiples of 8, which have dividers to choose from.
            var next = direction > 0 ? cycles + stride : cycles * cycles / (cycles + stride);
            cycles = stride < 8 || _setup.IsSpi ? next : (next / 8 * 8) - direction;
        }

        return (null, obstacle);
    }

    private void Refuse(double hertz, DiagnosticBag diagnostics)
    {
        var (part, wanted) = (_setup.Sensor.PartName, CyclesAt(hertz));
        if (Fastest is null || Slowest is null)
        {
            var sample = Math.Min(_mostCycles, Math.Max(_fewestCycles, hertz == RigSettings.Fastest ? (_setup.IsSpi ? _mostCycles / 64 * 64 : 2 * _fewestCycles) : (long)Math.Min(wanted, 1e15)));
            var failure = _fewestCycles > _mostCycles ? null : _designs.At(_designs.CanTry(sample) ? sample : Whole.RoundUp(sample, 64)).Failure ?? _fastest.Value.Obstacle;
            Report(diagnostics, failure?.Rule ?? Rules.TimingConflict, $"{part} in mode {_setup.Sensor.Name} works at no rate: {failure?.Explanation ?? $"{Bounds.Fastest.Words}, but {Bounds.Slowest.Words}."}");
            return;
        }

        string Why(RateBound? broken) => broken is not null ? broken.Words + "." : _designs.At(Math.Max(1, (long)Math.Round(wanted))).Failure?.Explanation ?? "";
        var cannot = $"{part} cannot run at {Quantity.Hertz(hertz)}";
        var (rule, message) =
            wanted < Fastest.Cycles ? (Rules.RateTooHigh, $"{cannot}: {Why(hertz > Bounds.Fastest.Hertz ? Bounds.Fastest : null)} This rig's fastest rate is {Quantity.Hertz(Fastest.RateHz)}.")
            : wanted > Slowest.Cycles ? (Rules.RateTooLow, $"{cannot}: {Why(hertz < Bounds.Slowest.Hertz ? Bounds.Slowest : null)} This rig's slowest rate is {Quantity.Hertz(Slowest.RateHz)}.")
            : (Rules.DoesNotFit, $"{cannot}: {Why(null)} The next slower rate that works is {Quantity.Hertz((Walk((long)wanted, 1).Design ?? Slowest).RateHz)}.");
        Report(diagnostics, rule, message);
    }

    private void Report(DiagnosticBag diagnostics, Rule rule, string message)
    {
        var key = rule == Rules.GpiosApart ? "wiring" : "pixelRate";
        var wantsSpeed = rule.Severity == Severity.Error && rule != Rules.RateTooLow;
        var hint = wantsSpeed && _setup.IsSpi ? SpiSpeed.WhyLatchIsSlow(_setup) : "";
        diagnostics.Add(rule, _setup.Rig.PlaceOf(key), $"{key}: {message}{hint}");
    }
}
