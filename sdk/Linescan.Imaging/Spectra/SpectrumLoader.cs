using Linescan.Compiler;
using Linescan.Compiler.Reading;

namespace Linescan.Imaging;

/// <summary>Makes a spectrum of a file's frames.</summary>
internal static class SpectrumLoader
{
    public static Spectrum Load(string path, SpectrumOptions options)
    {
        var file = new FrameFile(path, options.FramesInRows, options.FrameName);
        var dark = options.DarkFile is null ? null : new FrameFile(options.DarkFile, options.FramesInRows, null);
        if (dark is not null && dark.Pixels != file.Pixels)
        {
            throw new LinescanException(
                $"The dark frames of '{options.DarkFile}' have {dark.Pixels} values, but the frames of '{path}' have {file.Pixels}."
            );
        }

        var map = MapOf(file, options);
        var darks = dark is { Clipped: null }
            ? dark.Darks.Count > 0
                ? dark.Darks
                : dark.Frames
            : file.Darks;
        var average = file.Clipped is { } clipped
            ? Finished(file, clipped)
            : FrameAverage.OfRaw(file.Frames, darks, map, options.Inverted);
        if (file.Clipped is not null && dark is { Clipped: null })
        {
            file.Notices.Add($"'{path}' is a finished spectrum, so the raw dark frames were not subtracted from it.");
        }

        if (average.Used is [int first, int second] && StaleFrames.Disagree(file.Frames[first], file.Frames[second]))
        {
            file.Notices.Add(
                "The two frames differ, and it takes a third to tell which is stale. Both are in the average."
            );
        }

        var reference =
            file.References.Count == 0
                ? null
                : new Spectrum(
                    ReferenceOf(file, darks, map, average.DarkLevel),
                    map.Active,
                    file.Wavelengths,
                    [],
                    null
                );
        var spectrum = new Spectrum(average, map.Active, file.Wavelengths, file.Notices, reference);
        return dark?.Clipped is { } flags
            ? spectrum.Subtract(new Spectrum(Finished(dark, flags), .., null, [], null))
            : spectrum;
    }

    private static FrameAverage Finished(FrameFile file, bool[] clipped) =>
        new(file.Frames[0], clipped, false, 0, [0], []);

    /// <summary>Some tools save the reference raw, and some with the dark already taken off.</summary>
    private static FrameAverage ReferenceOf(FrameFile file, List<double[]> darks, FrameMap map, double darkLevel)
    {
        var alone = FrameAverage.OfRaw(file.References, [], map, null);
        return darks.Count > 0 && Math.Abs(alone.DarkLevel - darkLevel) < Math.Abs(alone.DarkLevel)
            ? FrameAverage.OfRaw(file.References, darks, map, null)
            : alone;
    }

    private static FrameMap MapOf(FrameFile file, SpectrumOptions options)
    {
        var sensor = options.Definition
            ?? (
                options.Sensor is not { } name
                    ? null
                    : BuiltIn.Sensors.FirstOrDefault(known => Names.Same(known.Info.Name, name))
                        ?? throw new LinescanException(
                            $"No built-in sensor is named {Names.Quote(name)}. {Names.Offer(name, BuiltIn.Names(DefinitionKind.Sensor))}"
                        )
            );
        var map = sensor is null ? null : FrameMap.Of(sensor).FirstOrDefault(fit => fit.Length == file.Pixels).Map;
        if (sensor is not null && map is null)
        {
            file.Notices.Add(
                $"A frame of {file.Pixels} values does not fit the {sensor.Info.Name}, "
                    + $"whose readout has {sensor.Modes[0].Layout.Pixels}, so its layout was not used."
            );
        }

        return (map is { HasShielded: true } ? map : file.Map ?? map) ?? FrameMap.AllActive;
    }
}
