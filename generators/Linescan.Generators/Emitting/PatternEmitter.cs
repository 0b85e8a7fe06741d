using Linescan.Compiler;
using Linescan.Programs;
using static Linescan.Generators.Emitting.CodeWriter;

namespace Linescan.Generators.Emitting;

/// <summary>The program of a host that plays a pattern, as members of an object initializer.</summary>
internal sealed class PatternEmitter(CodeWriter code)
{
    private const string Programs = "global::Linescan.Programs";

    public void Emit(LineProgram program)
    {
        if (program.Spi is { } spi)
        {
            code.Open($"Spi = new(SpeedHz: {Number(spi.SpeedHz)}, CoreClockHz: {Number(spi.CoreClockHz)}, Parking: {Bytes(spi.Parking)}, new {Programs}.SpiTransfer[]");
            foreach (var transfer in spi.Transfers)
            {
                code.Open($"new(StartAfterNs: {Number(transfer.StartAfterNs)}, new {Programs}.SpiRun[]");
                transfer.Runs.ForEach(run => code.Line($"new(Repeats: {Number(run.Repeats)}, {Bytes(run.Bytes)}),"));
                code.Close("),");
            }

            code.Close($", FirstSampleBit: {Number(spi.FirstSampleBit)}, PixelBits: {Number(spi.PixelBits)}, Samples: {Number(spi.Samples)}, TimesExposure: {Flag(spi.TimesExposure)}),");
        }

        if (program.Gpio is { } gpio)
        {
            static string Tolerance(long? nanoseconds) => nanoseconds is { } value ? Number(value) : "null";
            Steps("Gpio = new(Opening: ", gpio.Opening, ",");
            code.Open($"Transfers: new {Programs}.GpioStep[][]");
            gpio.Transfers.ForEach(transfer => Steps("", transfer, ","));
            code.Close(",");
            Steps("TwoPixels: ", gpio.TwoPixels, $", Repeats: {Number(gpio.Repeats)}, FirstInput: {Number(gpio.FirstInput)}, BitsPerRead: {Number(gpio.BitsPerRead)},");
            code.Line($"PixelToleranceNs: {Tolerance(gpio.PixelToleranceNs)}, TransferToleranceNs: {Tolerance(gpio.TransferToleranceNs)}),");
        }
    }

    private static string Bytes(IEnumerable<byte> bytes) => $"new byte[] {{ {string.Join(", ", bytes.Select(value => FormattableString.Invariant($"0x{value:X2}")))} }}";

    private void Steps(string head, IEnumerable<GpioStep> steps, string tail)
    {
        code.Open($"{head}new {Programs}.GpioStep[]");
        foreach (var step in steps)
        {
            var marks = step.Marks == GpioMarks.None ? "" : ", " + string.Join(" | ", step.Marks.ToString().Split(',').Select(mark => $"{Programs}.GpioMarks.{mark.Trim()}"));
            code.Line($"new({Hex(step.Levels)}, {Number(step.Nanoseconds)}{marks}),");
        }

        code.Close(tail);
    }
}
