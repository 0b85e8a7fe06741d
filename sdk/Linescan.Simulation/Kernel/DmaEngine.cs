using Linescan.Simulation.Pio;
using static Linescan.Simulation.Kernel.LinuxError;

namespace Linescan.Simulation.Kernel;

/// <summary>The driver's DMA calls, in each of its generations.</summary>
internal sealed unsafe class DmaEngine(PioBlock block, VirtualTime time, DriverGeneration generation)
{
    private const int ToMachine = 0;
    private const int FromMachine = 1;
    private const int MostBuffers = 4;
    private const uint PreferLight = 1;
    private const uint Cyclic = 4;
    private const uint RequestsEnabled = 0x8000_0000;
    private const uint ControlAtReset = 0x104;

    // Four buffers of 8 MiB have been seen to fit in the kernel's pool, and four of 16 MiB to fail.
    private const long PoolBytes = 48 << 20;

    // How long the link stays awake with nothing to carry is not published.
    private const long LinkIdleCheck = 10 * VirtualTime.Microsecond;

    private readonly bool[] _staleRequests = new bool[PioBlock.MachineCount];
    private readonly Client?[,] _owners = new Client?[PioBlock.MachineCount, 2];
    private readonly RxChannel?[] _channels = new RxChannel?[PioBlock.MachineCount];
    private readonly uint?[,] _controls = new uint?[PioBlock.MachineCount, 2];

    public int Configure(Client client, int machine, int direction, uint bytes, uint count, uint flags)
    {
        bool isCyclic = (flags & Cyclic) != 0;
        bool sizesAreValid =
            (bytes == 0 && count == 0) || (bytes != 0 && bytes % 4 == 0 && count is > 0 and <= MostBuffers);
        if (
            machine >= PioBlock.MachineCount
            || direction > FromMachine
            || !sizesAreValid
            || (isCyclic && (direction == ToMachine || count == 0))
        )
        {
            return -EINVAL;
        }

        if ((_owners[machine, direction] ?? client) != client)
        {
            return -EBUSY;
        }

        if ((long)bytes * count > PoolBytes)
        {
            return -ENOMEM;
        }

        _owners[machine, direction] = client;
        if (direction == FromMachine)
        {
            int burst = (flags & PreferLight) != 0 ? 4 : 8;
            var source = block.Machines[machine];
            _channels[machine] =
                count == 0
                    ? null
                    : new RxChannel(source, time, (int)bytes, (int)count, burst, isCyclic)
                    {
                        HasStaleRequest = _staleRequests[machine],
                    };
            SetControl(
                machine,
                isTx: false,
                RequestsEnabled | 0x100 | (generation == DriverGeneration.Old ? 1 : (uint)burst)
            );
        }

        return 0;
    }

    public uint GetControl(int machine, bool isTx) =>
        _controls[machine, isTx ? ToMachine : FromMachine] ?? ControlAtReset;

    public void SetControl(int machine, bool isTx, uint control)
    {
        _controls[machine, isTx ? ToMachine : FromMachine] = control;
        if (!isTx)
        {
            block.Machines[machine].ReaderThreshold = Math.Max(1, (int)(control & 31));
            block.Machines[machine].Reader = (control & RequestsEnabled) != 0 ? _channels[machine] : null;
            _channels[machine]?.CatchUp();
        }
    }

    /// <summary>Moves data, and leaves its progress in <paramref name="data"/> and <paramref name="bytes"/>.</summary>
    public int Transfer(Client client, int machine, int direction, ref nint data, ref uint bytes)
    {
        bool mayQueue = direction == FromMachine && generation != DriverGeneration.Old;
        if (
            machine >= PioBlock.MachineCount
            || direction > FromMachine
            || bytes == 0
            || (data == 0 && !mayQueue)
            || _owners[machine, direction] != client
        )
        {
            return -EINVAL;
        }

        return direction == ToMachine
            ? Send(client, block.Machines[machine], ref data, ref bytes)
            : _channels[machine] switch
            {
                null => -EINVAL,
                { IsCyclic: true } channel => ReadPeriod(client, channel, data, bytes),
                var channel when data == 0 => QueueAhead(channel, bytes),
                var channel => ReadBuffers(client, channel, ref data, ref bytes),
            };
    }

    /// <summary>Makes the link carry nothing for a while.</summary>
    public void Block(long cycles) => Array.ForEach(_channels, channel => channel?.Pause(cycles));

    /// <summary>From now on the link sleeps whenever it is idle, as PCIe does in ASPM's state L1.</summary>
    public void LetLinkSleep(long wakeCycles) =>
        time.Every(LinkIdleCheck, () => Array.ForEach(_channels, channel => channel?.SleepIfIdle(wakeCycles)));

    public void Release(Client client)
    {
        for (int machine = 0; machine < PioBlock.MachineCount; machine++)
        {
            if (_owners[machine, ToMachine] == client)
            {
                _owners[machine, ToMachine] = null;
            }

            if (_owners[machine, FromMachine] == client)
            {
                // Only the drivers that have cyclic DMA retire a standing request when a file is closed.
                var left = block.Machines[machine];
                bool isRequesting =
                    left.Rx.Count >= left.ReaderThreshold || _channels[machine] is { HasStaleRequest: true };
                _staleRequests[machine] = isRequesting && generation != DriverGeneration.Cyclic;
                (_owners[machine, FromMachine], _channels[machine], block.Machines[machine].Reader) = (
                    null,
                    null,
                    null
                );
            }
        }
    }

    private static int QueueAhead(RxChannel channel, uint bytes)
    {
        if (channel.Outstanding == channel.BufferCount)
        {
            return -EBUSY;
        }

        if (bytes > channel.BufferBytes)
        {
            return -EINVAL;
        }

        channel.Queue((int)bytes);
        return 0;
    }

    private int ReadPeriod(Client client, RxChannel channel, nint data, uint bytes)
    {
        int result =
            bytes > channel.BufferBytes ? -EINVAL : time.Await(client, channel, static channel => channel.Backlog > 0);
        if (result < 0)
        {
            return result;
        }

        if (channel.Backlog > channel.BufferCount)
        {
            return -EOVERFLOW;
        }

        if (data == 0)
        {
            return -EFAULT;
        }

        channel.Collect(new Span<byte>((void*)data, (int)bytes));
        return 0;
    }

    private int ReadBuffers(Client client, RxChannel channel, ref nint data, ref uint bytes)
    {
        long timeout = generation == DriverGeneration.Old ? PioBlock.CyclesPerSecond : long.MaxValue;
        while (bytes > 0)
        {
            if (channel.Outstanding == 0)
            {
                channel.Queue((int)Math.Min(bytes, channel.BufferBytes));
            }

            int length = channel.OldestBytes;
            int result =
                length > bytes ? -EINVAL : time.Await(client, channel, static channel => channel.Backlog > 0, timeout);
            if (result < 0)
            {
                return result;
            }

            time.Spend(DmaDelays.Return(length));
            channel.Collect(new Span<byte>((void*)data, length));
            data += length;
            bytes -= (uint)length;
        }

        return 0;
    }

    /// <summary>Feeds the TX FIFO a few words a millisecond. No rig may depend on the pace of this stream.</summary>
    private int Send(Client client, StateMachine machine, ref nint data, ref uint bytes)
    {
        for (; bytes >= 4; data += 4, bytes -= 4)
        {
            if (time.Await(client, machine.Tx, static fifo => !fifo.IsFull) is < 0 and var error)
            {
                return error;
            }

            machine.Put(*(uint*)data);
        }

        return 0;
    }
}
