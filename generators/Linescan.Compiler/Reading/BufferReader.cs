using Linescan.Compiler.Definitions;
using Linescan.Compiler.Json;
using Linescan.Compiler.Sections;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Reading;

internal static class BufferReader
{
    public static LogicBuffer Read(string name, JsonNode file, ReadContext context)
    {
        var root = context.Open(file);
        var (supply, delay, output) = (
            root["supply"].Section(),
            root["delay"].Section(),
            root["outputResistance"].Section()
        );
        supply.Source();
        delay.Source();
        output.Source();
        var input = PinReader.Levels(root["input"], [LogicBuffer.SupplyName]);
        return new LogicBuffer(
            PartFile.Info(root, name, context),
            root["inverts"].Flag(),
            supply.Rating(Dimension.Voltage),
            input,
            delay.Rating(Dimension.Time),
            delay["load"].Positive(Dimension.Capacitance),
            output.Rating(Dimension.Resistance)
        );
    }
}
