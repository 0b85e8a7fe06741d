using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Targets.Played;
using Linescan.Compiler.Timing;
using Linescan.Programs;

namespace Linescan.Compiler.Targets.BitBang;

internal sealed class BitBangLine(LinePlan plan, GpioProgram program) : PlayedLine(plan)
{
    public GpioProgram Program => program;

    public override ClockRest? Rest => RestOf(Plan.SpareTicks, "software does not clock the sensor while it waits");

    public override string ReadoutPin => Setup.Converter.Data.Launch.Pin;

    public override string Summary =>
        FormattableString.Invariant($"{program.TwoPixels.Count} steps for two pixels, each timed by software");

    public override LineProgram Complete(LineProgram shared, RigSettings settings)
    {
        var anyExposureWillDo = settings.Exposure == new PerChannel();
        return shared with { Gpio = program, ExposureTolerance = anyExposureWillDo ? null : ExposureTolerance };
    }

    public override IEnumerable<LimitCase> OwnCases() => [];

    public override string? DoubtAbout(LimitMargin maximum) =>
        maximum.Place == LimitPlace.Pause
            ? null
            : $"{Setup.Rig.Host.Info.Name} cannot guarantee {maximum.NameWithMaximum()}. A line that overruns it is marked as late.";
}
