using System.Device.Gpio;
using Linescan.Hosting;
using Linescan.Programs;
using Linescan.RaspberryPi.Gpio;
using Linescan.RaspberryPi.Playing;

namespace Linescan.RaspberryPi;

/// <summary>
/// Runs a rig by toggling GPIOs, on any board. Minimum times are kept; a line that may have passed a maximum is marked
/// late.
/// </summary>
public sealed class GpioHost : ILineHost
{
    private const uint HeaderPins = (1u << 28) - 1;

    private readonly IGpioPort _port;
    private readonly IHostClock _clock;
    private readonly GpioPlan _pins;
    private PlayedRun? _run;
    private bool _disposed;

    internal GpioHost(IGpioPort port, IHostClock clock, GpioPlan pins) => (_port, _clock, _pins) = (port, clock, pins);

    /// <summary>
    /// Whether the helper in C writes the GPIO registers. If not, System.Device.Gpio sets one pin at a time.
    /// </summary>
    public bool UsesNativeHelper => _port is RegisterPort;

    /// <summary>
    /// Drives the outputs to their idle levels: through mapped registers on a Raspberry Pi, and through
    /// System.Device.Gpio elsewhere.
    /// </summary>
    /// <param name="pins">The GPIOs that the rig owns.</param>
    /// <exception cref="LinescanException">The GPIOs are missing, forbidden or busy.</exception>
    public static GpioHost Open(GpioPlan pins)
    {
        Check(pins);
        return Board.TryMapRegisters(pins) is { } port
            ? new GpioHost(port, new SteadyClock(), pins)
            : Open(pins, Board.OpenController(), shouldDispose: true);
    }

    /// <summary>Opens the pins on a controller, and drives the outputs to their idle levels.</summary>
    /// <param name="pins">The GPIOs that the rig owns.</param>
    /// <param name="controller">A controller on which none of them is open.</param>
    /// <param name="shouldDispose">Whether disposing the host disposes the controller too.</param>
    /// <exception cref="LinescanException">A GPIO is missing, forbidden or busy.</exception>
    public static GpioHost Open(GpioPlan pins, GpioController controller, bool shouldDispose = true)
    {
        Check(pins);
        ArgumentNullException.ThrowIfNull(controller);
        var clock = new SteadyClock();
        return new GpioHost(new ControllerPort(controller, shouldDispose, pins, clock), clock, pins);
    }

    /// <inheritdoc/>
    public IHostRun Start(RunRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        ObjectDisposedException.ThrowIf(_disposed, this);
        PlayedRun.CheckEnded(_run);
        var program = request.Program?.Gpio
            ?? throw new ArgumentException(
                "The program is not for the GPIO host: set the rig's host to gpio.",
                nameof(request)
            );
        if (request.Pins.Outputs != _pins.Outputs || request.Pins.Inputs != _pins.Inputs)
        {
            throw new ArgumentException("The run must use the pins that the host was opened with.", nameof(request));
        }

        if (request.IsTriggered)
        {
            throw new LinescanException("The GPIO host cannot wait for a trigger: use the host pi5-pio for this rig.");
        }

        var player = new GpioPlayer(_port, _clock, program, request.Pins.Idle, request.Preamble);
        return _run = new PlayedRun(new PlayerThread(player, _clock, request.Program.Frame, request.FramePeriod));
    }

    /// <summary>Ends the run, if one is going, which parks the pins, and lets them go.</summary>
    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            _run?.Dispose();
            _port.Dispose();
        }
    }

    private static void Check(GpioPlan pins)
    {
        ArgumentNullException.ThrowIfNull(pins);
        if (((pins.Outputs | pins.Inputs) & ~HeaderPins) != 0 || (pins.Outputs & pins.Inputs) != 0)
        {
            throw new ArgumentException(
                "Each pin must be one of GPIO 0 to 27, and either an input or an output.",
                nameof(pins)
            );
        }
    }
}
