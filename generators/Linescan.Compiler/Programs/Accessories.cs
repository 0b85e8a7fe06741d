namespace Linescan.Programs;

/// <summary>A stepper motor that moves the carriage. Positions are steps from the home end.</summary>
/// <param name="Step">The GPIO of a STEP/DIR driver's STEP, if there is one.</param>
/// <param name="Direction">The GPIO of its DIR, which is high away from home unless reversed.</param>
/// <param name="Enable">The GPIO that powers that driver while it is low, if any.</param>
/// <param name="Coils">The four GPIOs of a ULN2003 instead, which makes half steps; otherwise none.</param>
/// <param name="Home">The GPIO of a switch that pulls it low at the home end, if any.</param>
/// <param name="Reversed">Whether the motor turns the other way.</param>
/// <param name="StepsPerLine">The steps from one line to the next.</param>
/// <param name="StartRate">The largest change of speed, in steps a second, that it follows at once.</param>
/// <param name="MaxRate">Its highest speed.</param>
/// <param name="Acceleration">Steps a second that its speed may gain in a second.</param>
/// <param name="Travel">The steps from one end to the other.</param>
/// <param name="PulseSeconds">The least time for which STEP is high, and low.</param>
public sealed record MotorPlan(
    int? Step,
    int? Direction,
    int? Enable,
    IReadOnlyList<int> Coils,
    int? Home,
    bool Reversed,
    int StepsPerLine,
    double StartRate,
    double MaxRate,
    double Acceleration,
    int Travel,
    double PulseSeconds
)
{
    /// <summary>
    /// How the program's last state machine makes the steps; null where software does, between lines.
    /// </summary>
    public StepTiming? Timing { get; init; }
}

/// <summary>
/// The state machine that steps. Each word in its FIFO holds a count of steps in its low bits, and their pause above.
/// </summary>
/// <param name="TickSeconds">One of its ticks.</param>
/// <param name="LineTicks">The line period.</param>
/// <param name="FirstTransferTicks">From the start of a run to the end of its first exposure.</param>
/// <param name="StepOverhead">The ticks of a step besides its pause.</param>
/// <param name="CountBits">The bits of the count.</param>
/// <param name="Moving">
/// The same steps without the sensor's clocks. Its first machine reports the GPIOs once a millisecond.
/// </param>
/// <param name="Homing">As that, but no step is made while the home switch is closed.</param>
public sealed record StepTiming(
    double TickSeconds,
    long LineTicks,
    long FirstTransferTicks,
    int StepOverhead,
    int CountBits,
    PioProgram Moving,
    PioProgram Homing
);

/// <summary>A lamp that a GPIO switches.</summary>
/// <param name="Gpio">The GPIO.</param>
/// <param name="ActiveLow">Whether a low level lights it.</param>
/// <param name="WarmUpSeconds">How long it takes to become steady.</param>
public sealed record LampPlan(int Gpio, bool ActiveLow, double WarmUpSeconds);

/// <summary>An outside signal or an encoder that starts each line.</summary>
/// <param name="Gpio">The GPIO.</param>
/// <param name="Falling">Whether its falling edges count, not its rising ones.</param>
/// <param name="PulsesPerLine">The edges for each line.</param>
/// <param name="MaxRate">The most edges in a second.</param>
public sealed record TriggerPlan(int Gpio, bool Falling, int PulsesPerLine, double MaxRate);
