namespace Linescan.Simulation.Pio;

/// <summary>
/// A board that can let many equal turns of a loop go by at once, while nobody reads what it answers.
/// </summary>
internal interface IIdlingBoard : IBoard
{
    /// <summary>
    /// All that decides what later edges will do, with times counted from the given cycle. Null while it must see every
    /// edge.
    /// </summary>
    long[]? IdleState(long cycle);

    void StartNoting();

    void StopNoting();

    /// <summary>Goes on as if the edges that were noted came again, each turn one period after the last.</summary>
    void Idle(long turns, long period);
}
