using System.Diagnostics;
using System.Runtime.InteropServices;
using Linescan.Hosting;
using Linescan.Programs;
using Linescan.RaspberryPi;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.Benchmarks;

/// <summary>
/// A minute at 50 MB/s through the native helper, while the consumer forces full collections of a large heap.
/// </summary>
internal static unsafe class DrainedStream
{
    // As in stream_device.c.
    private const int FrameWords = 4000;
    private const long Lines = 60 * 50_000_000L / (4 * FrameWords);
    private const int ChunksPerCollection = 25,
        LiveObjects = 1_000_000;

    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory("linescan-");
        string file = Path.Combine(folder.FullName, "stream.so");
        Shell.Run(
            "cc",
            "-O2",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-shared",
            "-fPIC",
            Shell.Source("Draining/stream_device.c"),
            "-o",
            file
        );
        nint device = NativeLibrary.Load(file);
        folder.Delete(recursive: true);

        object[] live = [.. Enumerable.Range(0, LiveObjects).Select(_ => new object[1])];
        var pins = new GpioPlan(1, 2, 0);
        using var host = new PioHost(new StreamKernel(device), pins);
        var program = new PioProgram([0], [new PioMachine(0, 1 << 16, 0, 0, 0, 0, 0, 0, 0)], 0);
        using var run = host.Start(
            new RunRequest(program, pins, [], 4 * FrameWords, TimeSpan.FromMicroseconds(320), 0)
        );
        var clock = Stopwatch.StartNew();
        long next = 0,
            good = 0,
            settled = 0,
            collections = 0;
        double longestPause = 0;
        for (int chunk = 1; next < Lines; chunk++)
        {
            for (
                var words = MemoryMarshal.Cast<byte, uint>(run.Read(default).Bytes.Span);
                !words.IsEmpty;
                words = words[FrameWords..]
            )
            {
                good +=
                    words[0] >= next
                    && words[0] == words[FrameWords - 1]
                    && !words[1..(FrameWords - 1)].ContainsAnyExcept(0x5A5A_5A5Au)
                        ? 1
                        : 0;
                next = words[0] + 1L;
            }

            if (chunk % ChunksPerCollection == 0)
            {
                var before = clock.Elapsed;
                GC.Collect(2, GCCollectionMode.Forced, blocking: true, compacting: true);
                longestPause = Math.Max(longestPause, (clock.Elapsed - before).TotalMilliseconds);
                settled = ++collections == 10 ? Environment.WorkingSet : settled;
            }
        }

        double share =
            ((delegate* unmanaged<long>)NativeLibrary.GetExport(device, "stream_reader_ns"))()
            / clock.Elapsed.TotalNanoseconds;
        Console.WriteLine(
            $"{next} lines in {clock.Elapsed.TotalSeconds:F1} s, {next - good} lost; {collections} collections, the longest {longestPause:F0} ms"
        );
        Console.WriteLine(
            $"memory grew by {(Environment.WorkingSet - settled) / 1e6:F1} MB after the first 5 s; the helper took {100 * share:F1}% of a core"
        );
        host.Notices.ToList().ForEach(Console.WriteLine);
        GC.KeepAlive(live);
    }

    private sealed class StreamKernel(nint device) : IPioKernel
    {
        private readonly LinuxKernel _linux = new();

        public delegate* unmanaged<int, nuint, void*, int> Ioctl { get; } =
            (delegate* unmanaged<int, nuint, void*, int>)NativeLibrary.GetExport(device, "stream_ioctl");

        public long Nanoseconds => _linux.Nanoseconds;

        public bool HasVirtualTime => false;

        public bool SleepsInReads => true;

        public nuint CurrentThread => _linux.CurrentThread;

        public int Open(string path) => 0;

        public void Close(int descriptor)
        {
            // The device holds nothing for a descriptor.
        }

        public void Interrupt(int descriptor, nuint thread) => _linux.Interrupt(descriptor, thread);

        public void RethrowCause() => _linux.RethrowCause();
    }
}
