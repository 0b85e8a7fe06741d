namespace Linescan.Simulation.Pio;

/// <summary>
/// A board that can note what one turn of a loop did to it, and do that again without being shown each edge.
/// </summary>
internal interface IRepeatingBoard : IBoard
{
    /// <summary>
    /// All that decides what later edges will do, with times counted from the given cycle. Equal states answer equal
    /// edges alike.
    /// </summary>
    long[] LogicState(long cycle);

    void StartNoting();

    void StopNoting();

    /// <summary>Goes on as if the calls that were noted came again, each turn one period after the last.</summary>
    /// <param name="turns">How often.</param>
    /// <param name="period">The cycles of one turn.</param>
    /// <param name="sensed">Gets the answer to each <see cref="IBoard.Sense"/> in those turns.</param>
    void Repeat(int turns, long period, Span<uint> sensed);
}
