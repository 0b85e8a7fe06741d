using System.Runtime.InteropServices;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Spi;

/// <summary>The real system calls.</summary>
internal sealed unsafe class LinuxSpiKernel : ISpiKernel
{
    private const string BufferParameter = "/sys/module/spidev/parameters/bufsiz";
    private const int Exclusive = 2;
    private const int NoWait = 4;

    private readonly LinuxKernel _linux = new();
    private readonly delegate* unmanaged<int, int, int> _flock = (delegate* unmanaged<int, int, int>)Libc.Find("flock");

    public int? BufferBytes
    {
        get
        {
            try
            {
                return int.TryParse(File.ReadAllText(BufferParameter), out int bytes) ? bytes : null;
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                return null;
            }
        }
    }

    public int Open(string path) => _linux.Open(path);

    public int Lock(int descriptor) => OrErrno(_flock(descriptor, Exclusive | NoWait));

    public int Ioctl(int descriptor, uint request, void* argument) =>
        OrErrno(_linux.Ioctl(descriptor, request, argument));

    public void Close(int descriptor) => _linux.Close(descriptor);

    private static int OrErrno(int result) => result < 0 ? -Marshal.GetLastSystemError() : result;
}
