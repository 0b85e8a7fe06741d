using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Pio;

/// <summary>
/// An open device with state machines claimed for a rig's pins. Disposing it stops them, parks the pins and frees it
/// all.
/// </summary>
internal sealed class PioLease(PioFile file, GpioPlan pins) : IDisposable
{
    private const uint PioFunction = 7;

    private readonly List<int> _machines = [];

    public PioFile File => file;

    /// <summary>In rising order, which keeps the program's priorities between machines that write one pin.</summary>
    public IReadOnlyList<int> Machines => _machines;

    public uint MachineMask { get; private set; }

    public void ClaimMachines(int count)
    {
        while (_machines.Count < count)
        {
            int machine = file.Try(PioRequest.Claim, 0);
            if (machine < 0 && PioErrors.MeansFirmwareDeclined(-machine))
            {
                throw PioErrors.MachinesBusy(file.Path, count, _machines.Count);
            }

            file.Check(PioRequest.Claim, machine);
            _machines.Add(machine);
            _machines.Sort();
            MachineMask |= 1u << machine;
        }
    }

    /// <summary>
    /// Hands the pins to PIO. Levels and directions come first, so an output shows nothing but the given level.
    /// </summary>
    public void TakePins(uint levels)
    {
        uint all = pins.Outputs | pins.Inputs;
        SetOutputs(levels);
        file.Call(PioRequest.SetDirections, (uint)_machines[0], pins.Outputs, all);
        foreach (int gpio in Bits.Of(pins.Outputs))
        {
            file.Call(PioRequest.SetDriveStrength, PioFile.Pair(gpio, Pads.Drive));
        }

        foreach (int gpio in Bits.Of(all))
        {
            file.Call(PioRequest.SetFunction, PioFile.Pair(gpio, PioFunction));

            // Outputs too, since a program may wait on a clock that another of its machines makes.
            file.Call(PioRequest.SetInputEnabled, PioFile.Pair(gpio, 1));
        }
    }

    /// <summary>
    /// Takes a round trip to the firmware, about 10 µs, which is what spaces the steps of a preamble.
    /// </summary>
    public void SetOutputs(uint levels) => file.Call(PioRequest.SetPins, (uint)_machines[0], levels, pins.Outputs);

    public void Dispose()
    {
        if (_machines.Count > 0)
        {
            file.TryPark(MachineMask, _machines[0], pins.Outputs, pins.Idle);
        }

        file.Dispose();
    }
}
