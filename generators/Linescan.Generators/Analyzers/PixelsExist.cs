using System.Globalization;
using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Linescan.Generators.Analyzers;

/// <summary>A channel that is read exists in the mode, and a constant index lies inside it.</summary>
internal static class PixelsExist
{
    private static readonly Dictionary<string, Channel> Channels = (
        from channel in Enum.GetValues(typeof(Channel)).Cast<Channel>()
        from prefix in new[] { "", "Raw" }
        select (Name: prefix + channel, Channel: channel)
    ).ToDictionary(span => span.Name, span => span.Channel);

    public static void Check(OperationAnalysisContext context, ProjectRigs rigs)
    {
        var (read, cancellation) = ((IPropertyReferenceOperation)context.Operation, context.CancellationToken);
        Channel? channel = Channels.TryGetValue(read.Property.Name, out var named) ? named : null;
        if (
            Setting.Of(read.Property) is { Colour: { } colour }
            && !read.IsAssigned()
            && IsRun(read)
            && rigs.OfDriver(read.Instance?.Type, cancellation) is { } driver
        )
        {
            CheckChannel(
                context,
                driver.Candidates(
                    IsGuarded(read) ? null : new SettingsTracker(driver, cancellation).At(read, read.Instance).Mode
                ),
                colour
            );
        }
        else if (
            (channel is not null || read.Property.Name == "Codes")
            && Setting.IsOurs(read.Property)
            && IsRun(read)
            && rigs.OfLine(read.Instance?.Type, cancellation) is { } rig
        )
        {
            var modes = rig.Candidates(IsGuarded(read) ? null : ModeOf(read.Instance, rig, cancellation));
            if (channel is { } wanted)
            {
                CheckChannel(context, modes, wanted);
            }

            CheckIndex(
                context,
                modes.FindAll(mode => channel is null || mode.Channels.Contains(channel.Value)),
                isInterleaved: channel is null
            );
        }
    }

    private static void CheckChannel(OperationAnalysisContext context, List<SensorMode> modes, Channel channel)
    {
        if (modes.Count > 0 && !modes.Exists(mode => mode.Channels.Contains(channel)))
        {
            context.Report(
                Rules.MissingChannel,
                context.Operation,
                $"Mode {modes[0].Name} has no {channel} channel. It gives "
                    + $"{Names.List(modes[0].Channels.Select(present => present.ToString()))}."
            );
        }
    }

    private static void CheckIndex(OperationAnalysisContext context, List<SensorMode> modes, bool isInterleaved)
    {
        if (
            modes.Count == 0
            || context.Operation.Parent is not IPropertyReferenceOperation { Arguments.Length: 1 } element
            || element.Arguments[0].Value.Number() is not { } index
        )
        {
            return;
        }

        var (length, place) = (
            modes.Max(mode => mode.Width * (isInterleaved ? mode.Channels.Count : 1)),
            element.Arguments[0].Value
        );
        if (index < 0 || index >= length)
        {
            var where = modes.Count == 1 ? $"In mode {modes[0].Name}" : "Even in the widest mode";
            var fix = new Fix(
                FixHints.LegalValue,
                (index < 0 ? 0 : length - 1).ToString(CultureInfo.InvariantCulture),
                [place]
            );
            context.Report(
                Rules.PixelOutsideLine,
                place,
                FormattableString.Invariant(
                    $"Index {index} is outside the line. {where}, indices run from 0 to {length - 1}."
                ),
                fix
            );
        }
    }

    private static string? ModeOf(IOperation? line, SolvedRig rig, CancellationToken cancellation) =>
        LineStream.OriginOf(line) is ({ } source, var loop)
            ? new SettingsTracker(rig, cancellation).At(loop ?? (IOperation)source, source.Instance).Mode
            : null;

    private static bool IsRun(IOperation read) => !read.Ancestors().Any(parent => parent is INameOfOperation);

    // Code that asks about the mode or the shape is written for several, and its other branches never run.
    private static bool IsGuarded(IOperation read) =>
        read.Root()
            .Descendants()
            .Any(operation =>
                operation
                    is IConditionalOperation
                        or ISwitchOperation
                        or ISwitchExpressionOperation
                        or IBinaryOperation
                        {
                            OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr
                        }
            )
        && read.Root()
            .Descendants()
            .OfType<IPropertyReferenceOperation>()
            .Any(member => !member.IsAssigned() && member != read.Parent && AsksShape(member));

    private static bool AsksShape(IPropertyReferenceOperation member) =>
        member.Property is { Name: "Mode" or "Format" } or { Name: "Length", ContainingType.Name: "ReadOnlySpan" };
}
