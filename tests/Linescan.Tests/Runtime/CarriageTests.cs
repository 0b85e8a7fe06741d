using Linescan.Drivers;
using Linescan.Simulation;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.Runtime;

public class CarriageTests
{
    [Fact]
    public void A_line_that_is_always_late_is_handed_out_after_three_retakes()
    {
        var simulator = new SimulatedHost(Motorised.Definition);
        using var scanner = Motorised.Open(
            new MeddlingHost(simulator, chunk: (_, chunk) => chunk with { Stalled = true })
        );
        var line = scanner.Carriage.ScanLines(1).Select(line => (line.Number, line.Status)).Single();
        Assert.Equal((0, LineStatus.Late, 3), (line.Number, line.Status, scanner.Carriage.Retakes));
        Assert.False(simulator.Mechanics.MotorHasPower);
    }

    [Fact]
    public void The_last_line_of_the_area_is_scanned_within_the_travel()
    {
        using var scanner = Motorised.Simulate();
        long last = scanner.Carriage.Length - 1;
        Assert.Equal(LineStatus.Good, scanner.Carriage.ScanLines(1, start: last).Select(line => line.Status).Single());
        Assert.InRange(scanner.Simulator!.Mechanics.Position, 4 * last, scanner.Program.Motor!.Travel);
        Assert.Empty(scanner.Simulator.Violations);
        Assert.Throws<ArgumentOutOfRangeException>(() => scanner.Carriage.ScanLines(2, start: last));
    }

    [Fact]
    public void A_setting_that_changes_during_a_scan_ends_it_with_the_motor_off()
    {
        using var scanner = Motorised.Simulate();
        using var lines = scanner.Carriage.ScanLines(5).GetEnumerator();
        Assert.True(lines.MoveNext());
        scanner.Exposure = Duration.FromMilliseconds(3);
        Assert.Contains(
            "A setting changed",
            Assert.Throws<InvalidOperationException>(() => lines.MoveNext()).Message,
            StringComparison.Ordinal
        );
        Assert.False(scanner.Simulator!.Mechanics.MotorHasPower);
    }
}
