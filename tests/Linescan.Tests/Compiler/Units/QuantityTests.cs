using Linescan.Compiler.Units;
using Linescan.Tests.Compiler.Json;

namespace Linescan.Tests.Compiler.Units;

public class QuantityTests
{
    private static readonly Dictionary<string, Dimension> Dimensions = new[]
    {
        Dimension.Time,
        Dimension.Frequency,
        Dimension.Voltage,
        Dimension.Resistance,
        Dimension.Fraction,
        Dimension.Sensitivity,
    }.ToDictionary(dimension => dimension.Name);

    [Theory]
    [InlineData("5MHz", "frequency", 5e6)]
    [InlineData("5 mhz", "frequency", 5e6)]
    [InlineData(" 5000\u00A0kHz ", "frequency", 5e6)]
    [InlineData("1.500 kHz", "frequency", 1500)]
    [InlineData("10 \u00B5s", "time", 1e-5)]
    [InlineData("10 \u03BCs", "time", 1e-5)]
    [InlineData("10 \u039CS", "time", 1e-5)]
    [InlineData("10us", "time", 1e-5)]
    [InlineData("2.5e-3 s", "time", 0.0025)]
    [InlineData("2 min", "time", 120)]
    [InlineData("\u2212300 mV", "voltage", -0.3)]
    [InlineData(".2 k\u03A9", "resistance", 200)]
    [InlineData("31 \u2126", "resistance", 31)]
    [InlineData("31 \u03C9", "resistance", 31)]
    [InlineData("31 Ohm", "resistance", 31)]
    [InlineData("4%", "percentage", 0.04)]
    [InlineData("3.2 V/(lx*s)", "sensitivity", 3.2)]
    public void A_quantity_is_read_in_SI_units(string text, string dimension, double expected)
    {
        Assert.True(Quantity.TryParse(text, Dimensions[dimension], out var value, out var fault), fault);
        Assert.Equal(1, value / expected, precision: 12);
    }

    [Theory]
    [InlineData("1,500 kHz", "a comma may be a decimal mark or a thousands separator")]
    [InlineData("5000000", "has no unit")]
    [InlineData("5 ms", "'ms' is not a unit of frequency")]
    [InlineData("fast", "Write a number and a unit")]
    [InlineData("1.2.3 Hz", "Write a number and a unit")]
    [InlineData("1e999 Hz", "too large")]
    public void A_refusal_names_its_cause(string text, string cause)
    {
        Assert.False(Quantity.TryParse(text, Dimension.Frequency, out _, out var fault));
        Assert.Contains(cause, fault);
    }

    [Theory]
    [InlineData("5 MHz", "frequency")]
    [InlineData("-1.5e-3 µs", "time")]
    [InlineData("3.2 V/lx·s", "sensitivity")]
    public async Task Mutated_text_gives_a_finite_value_or_a_one_line_reason(string sample, string dimension)
    {
        var random = new Random(2);
        await Task.Run(() =>
                Assert.All(Enumerable.Range(0, 3000).Select(_ => TextMutator.Mutate(sample, random)), text =>
                    Assert.True(
                        Quantity.TryParse(text, Dimensions[dimension], out var value, out var fault)
                            ? double.IsFinite(value)
                            : fault.Length > 0 && !fault.Contains('\n')
                    )
                )
            )
            .WaitAsync(TimeSpan.FromMinutes(5));
    }
}
