using Linescan.Compiler.Circuit;

namespace Linescan.Compiler.Lowering;

/// <summary>The GPIO levels that write the converter's registers, one after another.</summary>
internal static class Preamble
{
    public static List<uint> Build(Setup setup, AnalogSettings analog, uint idle)
    {
        if (setup.Control is not { } port)
        {
            return [];
        }

        List<uint> levels = [idle];
        void Drive(string pin, bool high)
        {
            if (setup.ConverterPins.Drive(levels.Last(), pin, high) is var next && next != levels.Last())
            {
                levels.Add(next);
            }
        }

        Drive(port.Clock, false);
        foreach (var (address, value) in analog.RegisterValues())
        {
            Drive(port.Select.Pin, port.Select.High);
            for (var bit = port.FrameBits - 1; bit >= 0; bit--)
            {
                Drive(port.Data, ((((address << port.AddressShift) | value) >> bit) & 1) != 0);
                Drive(port.Clock, true);
                Drive(port.Clock, false);
            }

            Drive(port.Select.Pin, !port.Select.High);
        }

        levels.Add(idle);
        return levels;
    }
}
