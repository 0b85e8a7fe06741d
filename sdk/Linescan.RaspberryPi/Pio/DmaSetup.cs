using Linescan.Hosting;
using Linescan.RaspberryPi.Draining;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Pio;

/// <summary>
/// Sets up the best DMA that the driver has. Once for each descriptor: doing it again hangs older kernels.
/// </summary>
internal static class DmaSetup
{
    public const int Buffers = 4;

    private const uint CyclicFlag = 4;
    private const int SmallestCyclicBuffer = 128;
    private const int Largest16BitBuffer = 65504;

    // Request DMA at eight words, a whole burst. Older drivers ask at one, and the burst then repeats a word.
    private const uint DmaControl = 0x8000_0108;
    private const uint DmaControlForAnyWord = 0x8000_0101;
    private const int BurstWords = 8;
    private const uint Push = 0x8000;

    private static readonly TimeSpan OldDriverTimeout = TimeSpan.FromSeconds(1);

    /// <summary>Leaves the machine reset, so its program must be loaded afterwards.</summary>
    public static (DmaKind Kind, ChunkPlan Chunks) Configure(PioFile file, int machine, RunRequest request)
    {
        ProgramLoader.Reset(file, machine);
        uint channel = PioFile.Pair(machine, PioFile.FromMachine);
        var chunks = ChunkPlan.For(request);
        if (
            chunks.Bytes >= SmallestCyclicBuffer
            && IsKnown(file, PioRequest.ConfigureTransferV2, channel, CyclicFlag, (uint)chunks.Bytes, Buffers)
        )
        {
            // These drivers match the request threshold to the burst of the channel they got, which only they know.
            return (DmaKind.Cyclic, chunks);
        }

        chunks = ChunkPlan.ForPausingDma(request);
        if (!IsKnown(file, PioRequest.ConfigureTransfer32, channel, (uint)chunks.Bytes, Buffers))
        {
            chunks = ChunkPlan.ForPausingDma(request, Largest16BitBuffer);
            file.Call(
                PioRequest.ConfigureTransfer16,
                channel,
                PioFile.Pair(Math.Min(chunks.Bytes, Largest16BitBuffer), Buffers)
            );
        }

        RetireStaleRequest(file, machine);
        file.Call(PioRequest.SetDmaControl, (uint)machine, DmaControl);
        int queued = file.TryQueue(machine, chunks.Bytes);
        if (queued == -Errno.InvalidArgument)
        {
            return (WithTimeout(file, chunks), chunks);
        }

        file.Check(PioRequest.Transfer, queued);
        for (int buffer = 1; buffer < Buffers; buffer++)
        {
            file.Check(PioRequest.Transfer, file.TryQueue(machine, chunks.Bytes));
        }

        return (DmaKind.OneShot, chunks);
    }

    /// <summary>
    /// These drivers let a FIFO's request outlive its last user, and the first burst then reads words that are not
    /// there.
    /// Giving that burst words of our own leaves the same state whether or not a request stood.
    /// </summary>
    private static unsafe void RetireStaleRequest(PioFile file, int machine)
    {
        for (int word = 0; word < BurstWords; word++)
        {
            file.Call(PioRequest.Execute, PioFile.Pair(machine, Push));
        }

        // A channel with shorter bursts must get the last word too.
        file.Call(PioRequest.SetDmaControl, (uint)machine, DmaControlForAnyWord);
        uint* discarded = stackalloc uint[BurstWords];
        file.Check(
            PioRequest.Transfer,
            file.TryRead(machine, (byte*)discarded, BurstWords * sizeof(uint), static () => true)
        );
    }

    private static DmaKind WithTimeout(PioFile file, ChunkPlan chunks) =>
        chunks.IsTriggered ? throw PioErrors.NoTriggersOnOldDriver(file.Path)
        : chunks.Period < OldDriverTimeout ? DmaKind.OneShotWithTimeout
        : throw PioErrors.TooSlowForOldDriver(file.Path, chunks.Period);

    private static bool IsKnown(PioFile file, PioRequest request, params ReadOnlySpan<uint> words)
    {
        int result = file.Try(request, words);
        if (result == -Errno.NotSupported)
        {
            return false;
        }

        file.Check(request, result);
        return true;
    }
}
