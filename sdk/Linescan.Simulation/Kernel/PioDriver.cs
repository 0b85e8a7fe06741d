using Linescan.Simulation.Pio;
using static Linescan.Simulation.Kernel.LinuxError;

namespace Linescan.Simulation.Kernel;

/// <summary>
/// Checks an ioctl, copies its argument in and out, and hands it to the part that answers it. Failures are errnos
/// negated.
/// </summary>
internal sealed unsafe class PioDriver
{
    private const int LargestArgument = 256;

    private readonly DriverGeneration _generation;
    private readonly InstructionMemory _memory;
    private readonly Firmware _firmware;
    private readonly Registers _registers;

    public PioDriver(PioBlock block, DriverGeneration generation)
    {
        _generation = generation;
        Time = new VirtualTime(block);
        Dma = new DmaEngine(block, Time, generation);
        _memory = new InstructionMemory(block);
        _firmware = new Firmware(block, Time, Dma);
        _registers = new Registers(block, Dma);
    }

    public VirtualTime Time { get; }

    public DmaEngine Dma { get; }

    public IReadOnlyList<int> DriveMilliamps => _firmware.DriveMilliamps;

    public int Ioctl(Client client, uint request, void* userArgument, bool takesTime = true)
    {
        var call = (PioCall)(request & 0xFF);
        int size = (int)(request >> 16) & 0x3FFF;
        if (PioCalls.ArgumentSize(call, _generation) is not { } expected)
        {
            return -EOPNOTSUPP;
        }

        if (size != expected)
        {
            return -EINVAL;
        }

        if (size > 0 && userArgument == null)
        {
            return -EFAULT;
        }

        byte* copy = stackalloc byte[LargestArgument];
        Buffer.MemoryCopy(userArgument, copy, LargestArgument, size);
        bool isTransfer = call is PioCall.XferData or PioCall.XferData32;
        if (!isTransfer && takesTime)
        {
            Time.Spend(VirtualTime.FirmwareCall);
        }

        int result = Answer(client, call, new Argument(copy));

        // Any positive result is also taken as a number of bytes to copy back, whatever it meant.
        int changed = result == -EINTR && isTransfer ? size : Math.Max(result, 0);
        Buffer.MemoryCopy(copy, userArgument, changed, changed);
        return result;
    }

    /// <summary>Stops and frees all that the client held. The pins stay as they are.</summary>
    public void Close(Client client)
    {
        _firmware.OnMachines(PioCall.SetEnabled, client.Machines, enable: false);
        _firmware.Unclaim(client, client.Machines);
        Dma.Release(client);
        _memory.Release(client, client.Instructions);
    }

    private int Answer(Client client, PioCall call, Argument argument) =>
        call switch
        {
            PioCall.ConfigXfer => Dma.Configure(
                client,
                argument.U16(0),
                argument.U16(2),
                argument.U16(4),
                argument.U16(6),
                flags: 0
            ),
            PioCall.ConfigXfer32 => Dma.Configure(
                client,
                argument.U16(0),
                argument.U16(2),
                argument.U32(4),
                argument.U32(8),
                flags: 0
            ),
            PioCall.ConfigXferV2 => Dma.Configure(
                client,
                argument.U16(0),
                argument.U16(2),
                argument.U32(8),
                argument.U32(12),
                flags: argument.U32(4)
            ),
            PioCall.XferData => Transfer16(client, argument),
            PioCall.XferData32 => Dma.Transfer(
                client,
                argument.U16(0),
                argument.U16(2),
                ref argument.Address(8),
                ref argument.U32(4)
            ),
            PioCall.ReadHw => _registers.Read(argument.U32(0), argument.U32(4), argument.Address(8)),
            PioCall.WriteHw => _registers.Write(argument.U32(0), argument.U32(4), argument.Address(8)),
            PioCall.CanAddProgram => _memory.CanAdd(argument),
            PioCall.AddProgram => _memory.Add(client, argument),
            PioCall.RemoveProgram => _memory.Remove(client, argument.U16(0), argument.U16(2)),
            PioCall.ClearInstrMem => _memory.Clear(client),
            PioCall.Claim => _firmware.Claim(client, argument.U16(0)),
            PioCall.Unclaim => _firmware.Unclaim(client, argument.U16(0)),
            PioCall.IsClaimed => _firmware.IsClaimed(argument.U16(0)),
            >= PioCall.SetEnabled and <= PioCall.EnableSync => _firmware.OnMachines(
                call,
                argument.U16(0),
                enable: argument.U8(2) != 0
            ),
            >= PioCall.GpioInit => _firmware.OnPin(call, argument.U16(0), argument.U16(2)),
            _ => _firmware.OnMachine(client, call, argument),
        };

    private int Transfer16(Client client, Argument argument)
    {
        uint bytes = argument.U16(4);
        int result = Dma.Transfer(client, argument.U16(0), argument.U16(2), ref argument.Address(8), ref bytes);
        argument.U16(4) = (ushort)bytes;
        return result;
    }
}
