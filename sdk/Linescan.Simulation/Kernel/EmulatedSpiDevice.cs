using Linescan.RaspberryPi.Spi;
using Linescan.Simulation.Parts;
using static Linescan.Simulation.Kernel.LinuxError;

namespace Linescan.Simulation.Kernel;

/// <summary>
/// A /dev/spidev0.0 on the BCM2835's controller, with the latch circuit on its bus. It knows the requests that write a
/// mode and send a message.
/// </summary>
internal sealed unsafe class EmulatedSpiDevice(LatchCircuit circuit, VirtualClock clock, long coreClockHz) : ISpiKernel
{
    public const int EWOULDBLOCK = 11;
    public const int ENOTTY = 25;
    public const int EMSGSIZE = 90;
    public const int ESHUTDOWN = 108;

    private const int TransferBytes = 32;
    private const int Alignment = 128;
    private const int FewestDmaBytes = 96;
    private const int MostDmaBytes = 65532;
    private const int FifoBytes = 64;
    private const long PolledHertzPerByte = 300_000;
    private const long DefaultSpeedHz = 125_000_000;
    private const long SoftwareGap = 10_000 * VirtualClock.Nanosecond;

    private readonly HashSet<int> _open = [];
    private int _lastDescriptor = 2;
    private int? _lockHolder;
    private long _messages;

    /// <summary>The clock that is divided. On a board it follows the load unless it is fixed.</summary>
    public long CoreClockHz { get; set; } = coreClockHz;

    /// <summary>The module parameter, as the set-up instructions leave it. The kernel's default is 4096.</summary>
    public int Bufsiz { get; set; } = 65536;

    public bool ShowsBufsiz { get; set; } = true;

    /// <summary>The errno with which opening fails, or 0.</summary>
    public int OpenError { get; set; }

    /// <summary>Whether the driver has been unbound from the device.</summary>
    public bool IsRemoved { get; set; }

    /// <summary>
    /// What the nth message returns in place of its length, counted from 1. Only with EINTR is nothing sent.
    /// </summary>
    public Dictionary<long, int> Results { get; } = [];

    /// <summary>How long the nth message's thread is held up before it starts the sending DMA.</summary>
    public Dictionary<long, TimeSpan> LateStarts { get; } = [];

    /// <summary>
    /// How long it is held up between that and the receiving DMA. The bus halts once the receive FIFO is full.
    /// </summary>
    public Dictionary<long, TimeSpan> LateReceivers { get; } = [];

    public long Messages => Volatile.Read(ref _messages);

    public int? BufferBytes => ShowsBufsiz ? Bufsiz : null;

    public int Open(string path)
    {
        if (OpenError != 0 || IsRemoved || path != "/dev/spidev0.0")
        {
            return OpenError != 0 ? -OpenError : -ENOENT;
        }

        _open.Add(++_lastDescriptor);
        return _lastDescriptor;
    }

    public int Lock(int descriptor) => (_lockHolder ??= descriptor) == descriptor ? 0 : -EWOULDBLOCK;

    public void Close(int descriptor)
    {
        _open.Remove(descriptor);
        _lockHolder = _lockHolder == descriptor ? null : _lockHolder;
    }

    public int Ioctl(int descriptor, uint request, void* argument)
    {
        var (direction, size, type, number) = (
            request >> 30,
            (int)(request >> 16) & 0x3FFF,
            (request >> 8) & 0xFF,
            request & 0xFF
        );
        return !_open.Contains(descriptor) ? -EBADF
            : type != 'k' ? -ENOTTY
            : IsRemoved ? -ESHUTDOWN
            : (direction, number, size) is (1, 1, 1) ? WriteMode((byte*)argument)
            : (direction, number) is not (1, 0) ? -ENOTTY
            : size % TransferBytes != 0 ? -EINVAL
            : size == 0 ? 0
            : argument == null ? -EFAULT
            : Send((byte*)argument, size / TransferBytes);
    }

    // The controller can neither send the lowest bit first, nor loop back, nor wait for a ready line.
    private static int WriteMode(byte* mode) =>
        mode == null ? -EFAULT
        : (*mode & 0xA8) != 0 ? -EINVAL
        : *mode == 0 ? 0
        : throw new NotSupportedException("The simulated latch circuit works in SPI mode 0 only.");

    private static long Picoseconds(TimeSpan time) =>
        time.Ticks * TimeSpan.NanosecondsPerTick * VirtualClock.Nanosecond;

    private int Send(byte* transfers, int count)
    {
        long sent = 0,
            received = 0,
            total = 0;
        for (byte* transfer = transfers; transfer < transfers + (count * TransferBytes); transfer += TransferBytes)
        {
            long length = *(uint*)(transfer + 16),
                aligned = (length + Alignment - 1) / Alignment * Alignment;
            sent += *(ulong*)transfer != 0 ? aligned : 0;
            received += *(ulong*)(transfer + 8) != 0 ? aligned : 0;
            if ((total += length) > int.MaxValue || sent > Bufsiz || received > Bufsiz)
            {
                return -EMSGSIZE;
            }

            if (transfer[26] is not (0 or 8) || transfer[28] > 1 || transfer[29] > 1)
            {
                return -EINVAL;
            }
        }

        int result = Results.GetValueOrDefault(Interlocked.Increment(ref _messages), (int)total);
        if (result != -EINTR)
        {
            circuit.Select();
            clock.Picoseconds += Picoseconds(LateStarts.GetValueOrDefault(_messages));
            for (int i = 0; i < count; i++)
            {
                Transfer(transfers + (i * TransferBytes));
            }
        }

        return result;
    }

    private void Transfer(byte* transfer)
    {
        int length = *(int*)(transfer + 16);
        long speed = *(uint*)(transfer + 20) is > 0 and var asked ? asked : DefaultSpeedHz;
        long divisor = speed >= CoreClockHz / 2 ? 2 : Math.Min(65536, (((CoreClockHz + speed - 1) / speed) + 1) & ~1);
        long halfPeriod = (long)Math.Round(divisor * 0.5e12 / CoreClockHz);
        ReadOnlySpan<byte> sent = *(ulong*)transfer is not 0 and var from
            ? new Span<byte>((void*)from, length)
            : new byte[length];
        var received = *(ulong*)(transfer + 8) is not 0 and var to ? new Span<byte>((void*)to, length) : [];

        // Without DMA the clock rests for a period after each byte.
        bool usesDma = length >= FewestDmaBytes && length >= CoreClockHz / divisor / PolledHertzPerByte;
        int at = 0;
        long gap = SoftwareGap;
        if (usesDma && LateReceivers.TryGetValue(_messages, out var delay))
        {
            long sending = clock.Picoseconds + SoftwareGap;
            var fifo = received.IsEmpty ? [] : received[..FifoBytes];
            long full = circuit.Shift(sending, halfPeriod, sent[..FifoBytes], fifo) - halfPeriod;
            (clock.Picoseconds, at, gap) = (Math.Max(full, sending + Picoseconds(delay)), FifoBytes, 0);
        }

        for (int piece; at < length; at += piece, gap = usesDma ? SoftwareGap : halfPeriod)
        {
            piece = usesDma ? Math.Min(MostDmaBytes, length - at) : 1;
            long start = clock.Picoseconds + gap;
            clock.Picoseconds = circuit.Shift(
                start,
                halfPeriod,
                sent.Slice(at, piece),
                received.IsEmpty ? [] : received.Slice(at, piece)
            );
        }
    }
}
