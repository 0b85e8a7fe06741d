using System.Runtime.InteropServices;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Draining;

/// <summary>The drain in native/drain.c.</summary>
internal sealed unsafe class NativeDrain : IDrain
{
    private static readonly nint Library = Load();

    private readonly delegate* unmanaged<nint, int, ChunkNote*, int> _take = (delegate* unmanaged<
        nint,
        int,
        ChunkNote*,
        int>)Export("take");
    private readonly delegate* unmanaged<nint, int, int, ChunkNote*, int> _peek = (delegate* unmanaged<
        nint,
        int,
        int,
        ChunkNote*,
        int>)Export("peek");

    private readonly PioFile _file;
    private readonly nint _drain;

    public NativeDrain(PioFile file, DrainSettings settings)
    {
        _file = file;
        nint drain;
        int errno = ((delegate* unmanaged<DrainSettings*, nint*, int>)Export("start"))(&settings, &drain);
        _drain =
            errno == 0
                ? drain
                : throw new LinescanException(
                    $"Cannot start a thread to read {file.Path} (errno {errno}): raise the limit on threads or memory."
                );
    }

    /// <summary>Whether the build made a helper for this processor.</summary>
    public static bool IsAvailable => Library != 0;

    public int Error => ((delegate* unmanaged<nint, int>)Export("error"))(_drain);

    public Refusals Refusals => ((delegate* unmanaged<nint, Refusals>)Export("refusals"))(_drain);

    public bool HasBegun => ((delegate* unmanaged<nint, int>)Export("has_begun"))(_drain) != 0;

    public int Take(int timeoutMilliseconds, out ChunkNote note)
    {
        var taken = default(ChunkNote);
        int slot = _take(_drain, timeoutMilliseconds, &taken);
        note = taken;
        return slot;
    }

    public bool TryPeek(int ahead, int timeoutMilliseconds, out ChunkNote note)
    {
        var peeked = default(ChunkNote);
        int hasCome = _peek(_drain, ahead, timeoutMilliseconds, &peeked);
        note = peeked;
        return hasCome != 0;
    }

    public void Wake() => ((delegate* unmanaged<nint, void>)Export("wake"))(_drain);

    public void AwaitFull(int timeoutMilliseconds) =>
        ((delegate* unmanaged<nint, int, void>)Export("await_full"))(_drain, timeoutMilliseconds);

    public void Stop()
    {
        var stop = (delegate* unmanaged<nint, int, int>)Export("stop");
        nuint thread = ((delegate* unmanaged<nint, nuint>)Export("thread"))(_drain);
        for (int patience = 0; stop(_drain, patience) == 0; patience = 1)
        {
            _file.Kernel.Interrupt(_file.Descriptor, thread);
        }
    }

    public void Dispose()
    {
        Stop();
        ((delegate* unmanaged<nint, void>)Export("free"))(_drain);
    }

    private static nint Export(string name) => NativeLibrary.GetExport(Library, "linescan_drain_" + name);

    private static nint Load()
    {
        string name = $"liblinescan-drain-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}.so";
        return
            OperatingSystem.IsLinux()
            && NativeLibrary.TryLoad(name, typeof(NativeDrain).Assembly, null, out nint library)
            ? library
            : 0;
    }
}
