namespace Linescan.Compiler.Solving;

// A host that plays a pattern can change any pins at any tick.
internal sealed partial class PixelProblem
{
    /// <summary>Half a period of the SPI clock, in picoseconds.</summary>
    private long SpiHalfPeriod => Grid.Tick / Setup.LatchBits / 2;

    private void PlaceInPattern()
    {
        var steps = Setup.Sensor.Pixel;
        Between(Origin, SensorSteps[0], 0, 0);
        Between(Origin, SensorSteps.Last(), 0, Grid.Ticks - 1);
        for (var i = 0; i < steps.Count; i++)
        {
            AddEvent(Setup.SensorPins, steps[i], SensorSteps[i], Slot.Set, uint.MaxValue);
        }

        if (Clock is not null)
        {
            SpaceEvenly(Clock);
        }

        AddConverterEvents();
        if (Setup.IsSerial && !Setup.IsSpi)
        {
            _periodic.Add(new PeriodicRequirement(Origin, Reads[0].Variable, 0, Grid.Ticks - Burst.Ticks, Grid.Ticks, Reason.Host));
        }
    }
}
