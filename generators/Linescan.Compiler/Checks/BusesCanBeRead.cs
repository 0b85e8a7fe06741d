using Linescan.Compiler.Circuit;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Checks;

/// <summary>One instruction can read all converters at once.</summary>
internal static class BusesCanBeRead
{
    public static void Check(Setup setup, DiagnosticBag diagnostics)
    {
        if (setup.DataWires is not [var low, var high])
        {
            return;
        }

        if (low.Pin.Width != 8)
        {
            diagnostics.Add(
                Rules.ConverterMismatch,
                high.Place,
                $"{high.Name}: two converters can be read together only if each has an 8-bit bus, which {setup.Converter.PartName} has not."
            );
        }
        else if (high.Gpios.Min() != low.Gpios.Max() + 1)
        {
            diagnostics.Add(
                Rules.GpiosApart,
                high.Place,
                $"{high.Name}: both buses are read at once, so it must follow {low.Name} directly, "
                    + $"on GPIOs {low.Gpios.Max() + 1}..{low.Gpios.Max() + 8}."
            );
        }
    }
}
