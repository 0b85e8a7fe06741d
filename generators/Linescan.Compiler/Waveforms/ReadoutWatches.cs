namespace Linescan.Compiler.Waveforms;

/// <summary>
/// The two phases of a register cross: they are never at one level for more than a quarter of a pixel.
/// </summary>
internal sealed class PhaseWatch(Finding finding, ulong first, ulong second) : Watch(finding, first | second)
{
    private long? _equalSince;

    public override void See(Instant now)
    {
        var equal = (now.Levels & first) == 0 == ((now.Levels & second) == 0);
        if (equal && now.Readout != 0)
        {
            _equalSince ??= now.Time;
        }
        else if (_equalSince is not null || (now.Readout != 0 && (now.Changed & Pins) != 0))
        {
            Finding.Record(
                now.Time,
                now.Time - (_equalSince ?? now.Time),
                null,
                now.PixelPeriod > 0 ? now.PixelPeriod / 4 : null
            );
            _equalSince = null;
        }
    }
}

/// <summary>A pixel clock makes all its edges in each readout, give or take the pixels at its ends.</summary>
internal sealed class PulseCountWatch(Finding finding, ulong pin, double edgesPerPixel) : Watch(finding, pin)
{
    private const int EndPixels = 2;

    private long _readout;
    private long _edges;

    public override void See(Instant now)
    {
        if (now.Readout != _readout)
        {
            // A readout that the next gate cuts short is the pixel count's fault.
            _readout = now.Readout == 0 ? _readout : 0;
            Close(now);
            (_readout, _edges) = (now.Readout, 0);
        }

        _edges += (now.Changed & Pins) != 0 ? 1 : 0;
    }

    public override void Close(Instant now)
    {
        if (_readout != 0 && now.Pixels > EndPixels)
        {
            Finding.Record(
                now.Time,
                _edges,
                (long)((now.Pixels - EndPixels) * edgesPerPixel),
                (long)((now.Pixels + EndPixels) * edgesPerPixel)
            );
        }
    }
}

/// <summary>As a gate closes, certain pins have certain levels. It counts those that have not.</summary>
internal sealed class GateWatch(Finding finding, Probe closing, LevelSet needed)
    : Watch(finding, closing.Bit | needed.Pins)
{
    public override void See(Instant now)
    {
        if (now.Has(closing))
        {
            var wrong = (now.Levels ^ needed.High) & needed.Pins;
            Finding.Record(now.Time, Enumerable.Range(0, 64).Count(pin => ((wrong >> pin) & 1) != 0), null, 0);
        }
    }
}

/// <summary>The converter takes its sample once the sensor's output has settled, and before it changes again.</summary>
internal sealed class SampleWatch(
    Finding finding,
    Probe sample,
    Probe opening,
    Probe closing,
    long settling,
    long aperture
) : Watch(finding, sample.Bit | opening.Bit | closing.Bit)
{
    private long? _openSince;
    private long? _closedSince;
    private long? _taken;

    public override void Postpone(Func<long?, long?> later) =>
        (_openSince, _closedSince) = (later(_openSince), later(_closedSince));

    public override void See(Instant now)
    {
        // The first sample of a readout may belong to no pixel.
        if (now.Has(sample) && now.Readout != 0 && now.Pixels > 1)
        {
            Finding.Record(now.Time, now.Time - _openSince ?? _closedSince - now.Time - 1 ?? -1, settling, null);
            _taken = _openSince is null ? null : now.Time + aperture;
        }

        if (now.Has(closing))
        {
            if (_taken > now.Time)
            {
                Finding.Record(now.Time, now.Time - _taken.Value, 0, null);
            }

            (_openSince, _closedSince, _taken) = (null, now.Time, null);
        }

        _openSince = now.Has(opening) ? now.Time : _openSince;
    }
}
