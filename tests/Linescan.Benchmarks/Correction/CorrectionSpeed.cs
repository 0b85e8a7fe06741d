using System.Globalization;
using System.Runtime.InteropServices;
using Linescan.Tests.Support;

namespace Linescan.Benchmarks;

/// <summary>
/// Correction on one core, from memory to memory, beside a plain copy, our scalar reference and three imaging
/// libraries.
/// </summary>
internal static class CorrectionSpeed
{
    private const int Lines = 4000,
        Rounds = 9;

    public static void Run()
    {
        var work = new CorrectionWork(Lines);
        var (ours, scalar, copy, allocated) = (work.NewPicture(), work.NewPicture(), new byte[work.Raw.Length], 0L);
        double Ours()
        {
            var pass = work.Ours(ours);
            long before = GC.GetAllocatedBytesForCurrentThread();
            double seconds = Timing.Seconds(pass);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            return seconds;
        }

        void CopyInPieces(int size)
        {
            for (int at = 0; at < copy.Length; at += size)
            {
                work.Raw.AsSpan(at, size).CopyTo(copy.AsSpan(at));
            }
        }

        double[] times = Timing.Medians(
            Rounds,
            Ours,
            () => Timing.Seconds(work.Scalar(scalar)),
            () => Timing.Seconds(() => CopyInPieces(copy.Length)),
            () => Timing.Seconds(() => CopyInPieces(CorrectionWork.LineBytes))
        );
        Score.RequireAgreement(CorrectionWork.Agree(ours, scalar), "the scalar reference");
        var (memcpy, peers) = (Math.Min(times[2], times[3]), Peers(work, ours));
        foreach (
            var (name, seconds) in new[]
            {
                ("memcpy, whole", times[2]),
                ("memcpy, by line", times[3]),
                ("Linescan", times[0]),
                ("scalar reference", times[1]),
            }.Concat(peers)
        )
        {
            Console.WriteLine(
                $"{name, -17} {work.Raw.Length / seconds / 1e9, 5:F2} GB/s, {100 * memcpy / seconds, 3:F0}% of memcpy"
            );
        }

        var fastest = peers.MinBy(peer => peer.Seconds);
        Score.AtLeast(
            $"correction beside the fastest peer, {fastest.Name}",
            fastest.Seconds / times[0],
            3,
            "times its rate"
        );
        Score.AtLeast("correction beside the faster memcpy", 100 * memcpy / times[0], 40, "%");
        Score.AtMost("correction allocates", (double)allocated / Lines, 0, "bytes a line");
    }

    private static List<(string Name, double Seconds)> Peers(CorrectionWork work, ushort[] ours)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder.PathOf("raw"), work.Raw);
        File.WriteAllBytes(folder.PathOf("dark"), MemoryMarshal.AsBytes(work.Dark.AsSpan()));
        File.WriteAllBytes(folder.PathOf("white"), MemoryMarshal.AsBytes(work.White.AsSpan()));
        return
        [
            .. "NumPy OpenCV libvips"
                .Split(' ')
                .Select(peer =>
                {
                    // Debian's packages belong to the system's Python, whichever is first on the path.
                    string seconds = Shell
                        .Run(
                            "/usr/bin/python3",
                            Shell.Source("Correction/peers.py"),
                            peer,
                            folder.Path,
                            $"{NoiseSource.RowSpacing}"
                        )
                        .Output;
                    Score.RequireAgreement(
                        CorrectionWork.Agree(
                            ours,
                            [.. MemoryMarshal.Cast<byte, ushort>(File.ReadAllBytes(folder.PathOf(peer)).AsSpan())]
                        ),
                        peer
                    );
                    return (peer, double.Parse(seconds, CultureInfo.InvariantCulture));
                }),
        ];
    }
}
