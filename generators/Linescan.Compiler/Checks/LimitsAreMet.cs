using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Timing;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Checks;

/// <summary>
/// No limit is missed in silence: not one that is only advice, nor one that reaches beyond what the solver sees.
/// </summary>
internal static class LimitsAreMet
{
    public static void Check(
        LinePlan plan,
        IEnumerable<LimitCase> cases,
        IEnumerable<LimitMargin> margins,
        DiagnosticBag diagnostics
    )
    {
        var setup = plan.Setup;
        void Report(Rule rule, string key, string message) =>
            diagnostics.Add(rule, setup.Rig.PlaceOf(key), $"{key}: {message}");

        // A pause has its own check, and so have edges.
        foreach (
            var missed in margins.Where(margin =>
                margin is { Margin: < 0, Limit: not TransitionLimit, Place: not LimitPlace.Pause }
            )
        )
        {
            var amount =
                missed.Margin < -LimitBinder.Never / 2
                    ? "between readouts"
                    : $"by {Quantity.Picoseconds(-missed.Margin)}";
            if (missed.IsSoft)
            {
                Report(
                    Rules.SoftLimit,
                    "pixelRate",
                    $"{missed.Name} is missed {amount}. It is advice, not a limit; another rate may meet it."
                );
            }
            else if (missed.Place == LimitPlace.RegisterPort)
            {
                Report(
                    Rules.TimingConflict,
                    "converter",
                    $"{missed.Name} is missed {amount} while the registers are written, which the host does at its own pace."
                );
            }
            else
            {
                var cure =
                    missed.Actual > missed.Max
                        ? "A shorter exposure or a faster rate"
                        : "A longer exposure or a slower rate";
                Report(
                    Rules.TimingConflict,
                    "exposure",
                    $"{missed.Name} is missed {amount} in a line of this length. {cure} may meet it."
                );
            }
        }

        foreach (
            var broken in cases.Where(found =>
                found
                    is { Slack: < -LimitBinder.Never / 2, Place: LimitPlace.WholeLine, Requirement.Reason.Limit: null }
            )
        )
        {
            Report(
                Rules.TimingConflict,
                "exposure",
                $"{broken.Requirement.Reason.Words} cannot be met with the shutter in use."
            );
        }

        var change = ModeSwitch.Largest(plan.Pixel);
        if (change?.Problem.Solve(plan.Transfer.Divider).Failure is { } failure)
        {
            Report(
                Rules.Unchecked,
                "mode",
                $"a change to this mode while the driver is open will be refused: {failure.Explanation}"
            );
        }

        foreach (
            var steady in setup
                .Sensor.Limits.OfType<SteadyLimit>()
                .Where(limit => limit.NamedPins.Contains(setup.Sensor.FreeClock))
        )
        {
            Report(
                Rules.Unchecked,
                "sensor",
                $"{setup.Sensor.PartName} {steady.Symbol} is not checked, "
                    + $"since {setup.Sensor.FreeClock} never stops. State it as times \"between\" edges."
            );
        }
    }
}
