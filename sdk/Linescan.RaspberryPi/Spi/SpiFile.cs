using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Spi;

/// <summary>An open spidev device in mode 0.</summary>
internal sealed unsafe class SpiFile(ISpiKernel kernel, string path, int descriptor) : IDisposable
{
    // The driver rounds each transfer up to the DMA alignment before it compares it with its buffer.
    private const int Alignment = 128;
    private const int AdvisedBufferBytes = 65536;

    public string Path => path;

    /// <summary>The driver's buffer; if its size cannot be read, the one that the set-up asks for.</summary>
    public int BufferBytes => kernel.BufferBytes ?? AdvisedBufferBytes;

    /// <summary>How much of that buffer a transfer takes.</summary>
    public static int RoomFor(int bytes) => (bytes + Alignment - 1) / Alignment * Alignment;

    public static SpiFile Open(ISpiKernel kernel, string path)
    {
        int descriptor;
        do
        {
            descriptor = kernel.Open(path);
        } while (descriptor == -Errno.Interrupted);
        return descriptor >= 0 ? new SpiFile(kernel, path, descriptor) : throw SpiErrors.CannotOpen(path, -descriptor);
    }

    /// <summary>Locks the device, which the driver would let any number of programs share, and sets its mode.</summary>
    public void Claim()
    {
        if (kernel.Lock(descriptor) == -SpiErrors.WouldBlock)
        {
            throw SpiErrors.CannotOpen(path, SpiErrors.WouldBlock);
        }

        byte mode = 0;
        int result;
        do
        {
            result = kernel.Ioctl(descriptor, SpiMessage.WriteModeRequest, &mode);
        } while (result == -Errno.Interrupted);
        if (result < 0)
        {
            throw SpiErrors.Failed(path, result, 0);
        }
    }

    public void CheckBufferHolds(SpiProgram program)
    {
        int bytes = program.Transfers.Max(transfer => transfer.Runs.Sum(run => run.Repeats * run.Bytes.Count));
        if (RoomFor(bytes) > kernel.BufferBytes)
        {
            throw SpiErrors.BufferTooSmall(path, bytes);
        }
    }

    /// <summary>Returns the bytes moved, or an errno negated.</summary>
    public int TryTransfer(ReadOnlySpan<byte> sent, Span<byte> received, int speedHz)
    {
        fixed (
            byte* from = sent,
                to = received
        )
        {
            var message = new SpiMessage
            {
                Sent = (nuint)from,
                Received = (nuint)to,
                Length = (uint)sent.Length,
                SpeedHz = (uint)speedHz,
                BitsPerWord = 8,
            };
            return kernel.Ioctl(descriptor, SpiMessage.Request, &message);
        }
    }

    /// <summary>Sends the parking bytes. Returns why that failed, if it did.</summary>
    public LinescanException? TryPark(SpiProgram program)
    {
        const int Attempts = 3;
        byte[] bytes = [.. program.Parking];
        for (int failures = 0; ; )
        {
            int result = TryTransfer(bytes, [], program.SpeedHz);
            if (result == bytes.Length)
            {
                return null;
            }

            if (result != -Errno.Interrupted && (!SpiErrors.MayPass(result) || ++failures == Attempts))
            {
                return SpiErrors.Failed(path, result, bytes.Length);
            }
        }
    }

    public void Dispose() => kernel.Close(descriptor);
}
