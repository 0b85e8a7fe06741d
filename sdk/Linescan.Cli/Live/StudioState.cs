using Linescan.Cli.Commands;
using Linescan.Compiler;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Units;
using Linescan.Imaging;

namespace Linescan.Cli.Live;

/// <summary>All that the page shows but the lines. page/api.js states the same shape.</summary>
internal sealed class StudioState(Studio studio)
{
    private readonly string _instance = Guid.NewGuid().ToString("N");
    private readonly string[] _modes = [.. RigCompiler.Modes(studio.Thread.Shape.Compiled.Rig).Select(mode => mode.Name)];

    public object Now()
    {
        var (compiled, program, counts, calibration) = (studio.Thread.Shape.Compiled, studio.Thread.Shape.Program, studio.Thread.Feed.Counts, studio.Calibration);
        var (format, gain) = (program.Format, compiled.Setup.Control?.Gain);
        return new
        {
            Instance = _instance,
            compiled.Title,
            Simulated = studio.IsSimulated,
            Modes = _modes,
            program.Mode,
            format.Width,
            Channels = format.Channels.Select(channel => channel.ToString()),
            Exposure = Quantity.Seconds(program.Channels.Max(channel => channel.ExposureSeconds)),
            ExposureRange = $"{Quantity.Seconds(compiled.Design.Planner.ShortestExposure)} to {Quantity.Seconds(LinePlanner.LongestExposure)}",
            Gain = Quantity.Number(program.Channels.Max(channel => channel.Gain)),
            GainRange = gain is null ? null : $"{Quantity.Number(gain.Least)} to {Quantity.Number(gain.Most)}",
            Lamp = program.Lamp is null ? (bool?)null : studio.Thread.LampIsOn,
            counts.Lines,
            counts.Lost,
            counts.Late,
            Diagnosis = studio.Thread.Feed.Diagnose() is { Symptom: not Symptom.None } diagnosis ? diagnosis.Message : null,
            Calibration = calibration?.Conditions is null ? null : CalibrateCommand.Describe(calibration),
            Misfit = ConditionMatch.Difference(calibration?.Conditions, studio.Scanner.Conditions),
            Spectrometer = Studio.IsSpectrometer(format),
            Wavelengths = studio.Wavelengths is { } scale && scale.Pixels == format.Width ? scale.Coefficients : null,
            Rows = studio.DefaultRows(format),
            Job = studio.Thread.Job is { } job ? new { job.Name, job.Done, job.Total, job.Request } : null,
            studio.Thread.Notice,
            studio.Shelf.Preview,
            studio.Shelf.Scans,
        };
    }
}
