using Linescan.Compiler.Definitions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Linescan.Generators.Analyzers;

/// <summary>
/// What is certain about a driver at one place in the code. The mode may be known where the rest is not.
/// </summary>
internal sealed record Known(string? Mode = null, RigSettings? Settings = null);

/// <summary>Follows a driver from where it is opened through straight-line code. Any doubt makes it forget.</summary>
internal sealed class SettingsTracker(SolvedRig rig, CancellationToken cancellation)
{
    /// <summary>What holds for <paramref name="driver"/> as <paramref name="place"/> begins.</summary>
    public Known At(IOperation place, IOperation? driver)
    {
        if (Opens(driver))
        {
            return Opened();
        }

        if (
            driver?.Bare() is not ILocalReferenceOperation local
            || local.Declarator() is not { } declarator
            || !Opens(declarator.GetVariableInitializer()?.Value)
            || declarator.Function() != place.Function()
        )
        {
            return new Known();
        }

        var uses = place
            .Root()
            .UsesOf(local.Local)
            .Where(use => use != local && !OnlyReads(use))
            .OrderBy(use => use.Syntax.SpanStart)
            .ToList();
        var around = place.Ancestors().ToList();
        var repeated = around.OfType<ILoopOperation>().Where(loop => !declarator.Ancestors().Contains(loop)).ToList();
        if (
            uses.Exists(use =>
                use.Function() != place.Function()
                || use.Ancestors().Intersect(repeated).Any()
                || place.Syntax.Span.Contains(use.Syntax.Span)
            )
            || place
                .Root()
                .Descendants()
                .Any(operation => operation is IBranchOperation { BranchKind: BranchKind.GoTo })
        )
        {
            return new Known();
        }

        var known = Opened();
        foreach (var use in uses.TakeWhile(use => use.Syntax.SpanStart < place.Syntax.SpanStart))
        {
            var isCertain =
                use.Ancestors().OfType<IExpressionStatementOperation>().FirstOrDefault()
                    is { Parent: IBlockOperation block } statement
                && around.Contains(block)
                && (statement.Operation == use.Parent || statement.Operation == use.Parent?.Parent);
            if (After(known, use, isCertain) is not { } next)
            {
                return new Known();
            }

            known = next;
        }

        return known;
    }

    /// <summary>Whether a use neither changes a setting nor hands the driver to code that might.</summary>
    private static bool OnlyReads(ILocalReferenceOperation use) =>
        use.Consumer() switch
        {
            IPropertyReferenceOperation member => !member.IsAssigned() && Setting.IsOurs(member.Property),
            IInvocationOperation { TargetMethod: { Name: "ReadLines" or "ReadLinesAsync" or "Dispose" } method } =>
                Setting.IsOurs(method),
            IArgumentOperation { Parameter: { Type.Name: "ILineSource" } parameter } => Setting.IsOurs(
                parameter.ContainingSymbol
            ),
            _ => false,
        };

    private static bool Opens(IOperation? value) =>
        value?.Bare() is IInvocationOperation { TargetMethod: { IsStatic: true, Name: "Open" or "Simulate" } method }
        && Setting.IsOurs(method);

    private Known Opened() => Checked(rig.Rig.Settings);

    private Known Checked(RigSettings? settings) =>
        settings is not null && rig.Try(settings, cancellation).Program is { } program
            ? new Known(program.Mode, settings with { Mode = program.Mode })
            : new Known();

    /// <summary>Null once the driver is in other hands, which may change it at any time.</summary>
    private Known? After(Known known, ILocalReferenceOperation use, bool isCertain)
    {
        if (
            use.Parent is IInvocationOperation { TargetMethod: { Name: "UseFastestRate" or "UseShortestLine" } method }
            && Setting.IsOurs(method)
        )
        {
            return !isCertain || known.Settings is not { } old
                ? new Known(known.Mode)
                : Checked(
                    method.Name == "UseFastestRate"
                        ? old with
                        {
                            PixelRate = RigSettings.Fastest,
                        }
                        : old with
                        {
                            Exposure = new PerChannel(),
                        }
                );
        }

        if (use.Parent is not IPropertyReferenceOperation member || Setting.Of(member.Property) is not { } setting)
        {
            return null;
        }

        if (
            !isCertain
            || member.Parent is not ISimpleAssignmentOperation assignment
            || Constant.Of(assignment.Value) is not { Value: var value }
        )
        {
            return new Known(setting.Kind == SettingKind.Mode ? null : known.Mode);
        }

        // A refused value changes nothing.
        var after = setting.Apply(rig, known.Settings ?? new RigSettings { Mode = known.Mode }, value, cancellation);
        return known.Settings is null ? new Known(after?.Mode)
            : Checked(after) is { Settings: not null } accepted ? accepted
            : known;
    }
}
