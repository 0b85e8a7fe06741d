using Linescan.Hosting;
using Linescan.Programs;
using Linescan.RaspberryPi.Playing;
using Linescan.RaspberryPi.Spi;

namespace Linescan.RaspberryPi;

/// <summary>
/// Runs a rig on SPI0 of a Raspberry Pi 3 or 4: the clocks go out to a shift register while the samples come back.
/// </summary>
public sealed class SpiHost : ILineHost
{
    internal const string DefaultDevice = "/dev/spidev0.0";

    private readonly SpiFile _file;
    private readonly IHostClock _clock;
    private PlayedRun? _run;
    private bool _disposed;

    internal SpiHost(ISpiKernel kernel, IHostClock clock, SpiProgram program, string device = DefaultDevice)
    {
        (_file, _clock) = (SpiFile.Open(kernel, device), clock);
        try
        {
            _file.Claim();
            Prepare(program);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>Checks the device, and brings the shift register's outputs to their idle levels.</summary>
    /// <param name="program">A program for an SPI host.</param>
    /// <param name="device">The spidev device.</param>
    /// <exception cref="LinescanException">
    /// The device is missing, forbidden or busy, or its buffer is too small.
    /// </exception>
    public static SpiHost Open(LineProgram program, string device = DefaultDevice)
    {
        ArgumentNullException.ThrowIfNull(program);
        ArgumentException.ThrowIfNullOrEmpty(device);
        var spi = program.Spi ?? throw NotForSpi(nameof(program));
        return OperatingSystem.IsLinux()
            ? new SpiHost(new LinuxSpiKernel(), new SteadyClock(), spi, device)
            : throw SpiErrors.NotLinux();
    }

    /// <inheritdoc/>
    public IHostRun Start(RunRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        ObjectDisposedException.ThrowIf(_disposed, this);
        PlayedRun.CheckEnded(_run);
        var spi = request.Program?.Spi ?? throw NotForSpi(nameof(request));

        // A single level is where the line starts, which its first transfer sets too.
        if (request.Preamble.Count > 1 || request.IsTriggered)
        {
            throw new LinescanException(
                "The SPI host can neither write a converter's registers nor wait for a trigger: use the host pi5-pio for this rig."
            );
        }

        Prepare(spi);
        return _run = new PlayedRun(
            new PlayerThread(new SpiPlayer(_file, _clock, spi), _clock, request.Program.Frame, request.FramePeriod)
        );
    }

    /// <summary>Ends the run, if one is going, which parks the outputs, and closes the device.</summary>
    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            _run?.Dispose();
            _file.Dispose();
        }
    }

    private static ArgumentException NotForSpi(string name) =>
        new("The program is not for an SPI host: set the rig's host to pi4-spi or pi3-spi.", name);

    private void Prepare(SpiProgram program)
    {
        if (_file.TryPark(program) is { } failure)
        {
            throw failure;
        }

        _file.CheckBufferHolds(program);
    }
}
