using System.Runtime.InteropServices;

namespace Linescan.RaspberryPi.Kernel;

/// <summary>
/// Finds C library functions as a C program would, so that a preloaded library can stand in for them.
/// </summary>
internal static class Libc
{
    public static nint Find(string name) => NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name);
}
