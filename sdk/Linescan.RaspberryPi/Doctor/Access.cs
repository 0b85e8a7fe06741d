using System.Text;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Doctor;

internal static class Access
{
    private const int ReadAndWrite = 6;

    /// <summary>Asks the kernel without opening the file, since opening a device may act on it.</summary>
    public static unsafe bool CanReadAndWrite(string path)
    {
        fixed (byte* name = Encoding.UTF8.GetBytes(path + '\0'))
        {
            return OperatingSystem.IsLinux()
                && ((delegate* unmanaged<byte*, int, int>)Libc.Find("access"))(name, ReadAndWrite) == 0;
        }
    }
}
