namespace Linescan.RaspberryPi.Spi;

/// <summary>The system calls behind a spidev device. Each returns its result, or an errno negated.</summary>
internal unsafe interface ISpiKernel
{
    /// <summary>The module's <c>bufsiz</c>, if it can be read.</summary>
    int? BufferBytes { get; }

    int Open(string path);

    /// <summary>Takes an exclusive <c>flock</c> without waiting.</summary>
    int Lock(int descriptor);

    int Ioctl(int descriptor, uint request, void* argument);

    void Close(int descriptor);
}
