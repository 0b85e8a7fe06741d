using System.Buffers.Binary;
using System.IO.Compression;
using Linescan.Compiler;

namespace Linescan.Captures;

/// <summary>
/// Reads the .sr file of sigrok and PulseView: a zip of raw samples, a bit for each logic channel and a float for each
/// analog one.
/// </summary>
internal sealed class SessionReader : CaptureReader
{
    private const int SamplesInBlock = 1 << 14;

    private readonly string _path;
    private readonly ZipArchive _archive;
    private readonly CancellationToken _cancellation;
    private readonly List<(Track Track, int? Bit)> _channels = [];
    private readonly List<(int Slot, Track Track, int Bit, Comparator? Comparator)> _required = [];
    private readonly List<Track> _tracks = [];
    private long _samplesBeforeBlock;
    private int _samples;
    private int _next;

    public SessionReader(string path, Stream file, CaptureOptions options, CancellationToken cancellation)
        : base(options)
    {
        (_path, _archive, _cancellation) = (path, new ZipArchive(file, ZipArchiveMode.Read), cancellation);
        var metadata = new SessionMetadata(_archive.GetEntry("metadata") ?? throw Fault(WhyNotASession()));
        if (metadata.Devices != 1)
        {
            throw Fault($"The session holds {metadata.Devices} devices, and only one can be read.");
        }

        string rate = metadata["samplerate"] ?? "0";
        decimal period = CaptureSettings.PeriodOfRate(rate)
            ?? throw Fault($"{Quote(rate)} is not a sample rate from 1 Hz to 1000 GHz.");
        SamplePeriod =
            period > 0
                ? period
                : options.ResolutionPicoseconds
                    ?? throw Fault(
                        $"The session states no sample rate. Give its period with {options.Names.Resolution}."
                    );
        AddLogicChannels(metadata);
        foreach (var (number, name) in metadata.Channels("analog"))
        {
            Add(name, new Track($"analog-1-{number}", sizeof(float)), bit: null);
        }
    }

    public override void Require(int slot)
    {
        var (track, bit) = _channels[slot];
        if (!_required.Exists(wire => wire.Slot == slot))
        {
            _required.Add((slot, track, bit ?? 0, bit is null ? AddComparator(Channels[slot].Name) : null));
            _tracks.AddRange(_tracks.Contains(track) ? [] : [track]);
        }
    }

    public override bool Next()
    {
        while (_next < _samples || ReadBlock())
        {
            int sample = _next++;
            if (ReadLevels(sample))
            {
                MoveTo(ToPicoseconds(_samplesBeforeBlock + sample, SamplePeriod!.Value));
                return true;
            }

            _next += RepeatsOf(sample);
        }

        return false;
    }

    public override void Dispose()
    {
        _tracks.ForEach(track => track.Data?.Dispose());
        _archive.Dispose();
    }

    protected override LinescanException Fault(string cause) => FileFault(cause);

    protected override LinescanException FileFault(string cause) => new(Names.OneLine($"{_path}: {cause}"));

    private string WhyNotASession() =>
        _archive.GetEntry("meta.json") is not null ? "This is a Saleae Logic session. Export its raw data as CSV."
        : _archive.GetEntry("header") is not null ? "This is a DSView session. Export it as VCD, CSV or srzip."
        : "This zip file is no sigrok session. Unpack it, or save a workbook as CSV.";

    private void AddLogicChannels(SessionMetadata metadata)
    {
        if (metadata["capturefile"] is not { } name)
        {
            return;
        }

        const int MostBytesInSample = MostChannels / 8;
        int sampleBytes = metadata.Number("unitsize") is > 0 and <= MostBytesInSample and var size
            ? size
            : throw Fault($"The session states no unitsize from 1 to {MostBytesInSample}.");
        var track = new Track(name, sampleBytes);
        foreach (var (number, channel) in metadata.Channels("probe"))
        {
            if (number > 8 * sampleBytes)
            {
                throw Fault($"Channel {Quote(channel)} lies outside the session's samples.");
            }

            Add(channel, track, bit: number - 1);
        }
    }

    private void Add(string name, Track track, int? bit)
    {
        CheckChannelCount(Channels.Count + 1);
        Channels.Add(new CaptureChannel("", name, Channels.Count));
        _channels.Add((track, bit));
    }

    private bool ReadBlock()
    {
        _cancellation.ThrowIfCancellationRequested();
        _samplesBeforeBlock += _samples;
        try
        {
            foreach (var track in _tracks)
            {
                track.Data ??= SessionData.Named(_archive, track.Name);
                track.Block ??= new byte[SamplesInBlock * track.SampleBytes];
            }

            // The streams of one session may end a few samples apart.
            (_samples, _next) = (_tracks.Min(track => track.Data!.Fill(track.Block) / track.SampleBytes), 0);
            return _samples > 0;
        }
        catch (Exception error) when (CaptureFile.IsReadFailure(error))
        {
            throw CaptureFile.Unreadable(_path, error);
        }
    }

    /// <summary>Says whether any level has changed.</summary>
    private bool ReadLevels(int sample)
    {
        bool hasChanged = false;
        foreach (var (slot, track, bit, comparator) in _required)
        {
            var bytes = track.Block.AsSpan(sample * track.SampleBytes);
            var level = comparator?.Compare(BinaryPrimitives.ReadSingleLittleEndian(bytes))
                ?? (((bytes[bit / 8] >> (bit % 8)) & 1) == 1 ? Logic.High : Logic.Low);
            hasChanged |= level != Levels[slot];
            Levels[slot] = level;
        }

        return hasChanged;
    }

    /// <summary>How many of the samples that follow are the same as this one, which is most of them.</summary>
    private int RepeatsOf(int sample)
    {
        int repeats = _samples;
        foreach (var track in _tracks)
        {
            var rest = track.Block.AsSpan((sample * track.SampleBytes)..(_samples * track.SampleBytes));
            repeats = Math.Min(repeats, rest.CommonPrefixLength(rest[track.SampleBytes..]) / track.SampleBytes);
        }

        return repeats;
    }

    /// <summary>The logic channels together, or one analog channel.</summary>
    private sealed class Track(string name, int sampleBytes)
    {
        public string Name => name;

        public int SampleBytes => sampleBytes;

        public SessionData? Data { get; set; }

        public byte[]? Block { get; set; }
    }
}
