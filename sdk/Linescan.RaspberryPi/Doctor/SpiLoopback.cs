using System.Runtime.InteropServices;
using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Doctor;

/// <summary>Sends a line of an SPI program, and compares it with what a jumper from MOSI to MISO brings back.</summary>
internal static unsafe class SpiLoopback
{
    public const string Device = "/dev/spidev0.0";

    private const uint WriteMode = 0x4001_6B01;
    private const uint OneMessage = 0x4020_6B00;
    private const int MessageTooLong = 90;
    private const int Rounds = 8;

    /// <returns>The bytes sent, those that came back changed, and the best rate of the readout's transfer.</returns>
    public static (long Bytes, long Wrong, double BitsPerSecond) Run(
        IPioKernel kernel,
        SpiProgram program,
        CancellationToken cancellation
    )
    {
        int descriptor = kernel.Open(Device);
        if (descriptor < 0)
        {
            throw new LinescanException(
                $"Cannot open {Device} (errno {-descriptor}): 'linescan doctor' says how to mend that."
            );
        }

        try
        {
            byte mode = 0;
            Call(kernel, descriptor, WriteMode, &mode);
            byte[][] transfers = [.. program.Transfers.Select(BytesOf)];
            long bytes = 0,
                wrong = 0,
                fastest = long.MaxValue;
            for (int index = 0; index < Rounds * transfers.Length && !cancellation.IsCancellationRequested; index++)
            {
                byte[] sent = transfers[index % transfers.Length];
                var (received, nanoseconds) = Exchange(kernel, descriptor, program.SpeedHz, sent);
                bytes += sent.Length;
                wrong += sent.Zip(received).Count(pair => pair.First != pair.Second);
                fastest = sent == transfers[^1] ? Math.Min(fastest, nanoseconds) : fastest;
            }

            Exchange(kernel, descriptor, program.SpeedHz, [.. program.Parking]);
            cancellation.ThrowIfCancellationRequested();
            return (bytes, wrong, 8e9 * transfers[^1].Length / Math.Max(1, fastest));
        }
        finally
        {
            kernel.Close(descriptor);
        }
    }

    private static byte[] BytesOf(SpiTransfer transfer) =>
        [.. transfer.Runs.SelectMany(run => Enumerable.Repeat(run.Bytes, run.Repeats)).SelectMany(bytes => bytes)];

    private static (byte[] Received, long Nanoseconds) Exchange(
        IPioKernel kernel,
        int descriptor,
        int speedHz,
        byte[] sent
    )
    {
        byte[] received = new byte[sent.Length];
        fixed (
            byte* from = sent,
                to = received
        )
        {
            // struct spi_ioc_transfer: the buffers, then length and speed, then 8 bits a word at byte 26.
            ulong* transfer = stackalloc ulong[]
            {
                (nuint)from,
                (nuint)to,
                (uint)sent.Length | ((ulong)speedHz << 32),
                8 << 16,
            };
            long start = kernel.Nanoseconds;
            Call(kernel, descriptor, OneMessage, transfer);
            return (received, kernel.Nanoseconds - start);
        }
    }

    private static void Call(IPioKernel kernel, int descriptor, uint request, void* argument)
    {
        while (kernel.Ioctl(descriptor, request, argument) < 0)
        {
            int errno = Marshal.GetLastSystemError();
            if (errno != Errno.Interrupted)
            {
                throw new LinescanException(
                    errno == MessageTooLong
                        ? $"A transfer does not fit the buffer of {Device}: add spidev.bufsiz=65536 to cmdline.txt, and reboot."
                        : $"{Device} refused a transfer (errno {errno}): see 'dmesg'."
                );
            }
        }
    }
}
