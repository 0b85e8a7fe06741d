using Linescan.Compiler.Definitions;
using Linescan.Compiler.Targets.Spi;

namespace Linescan.Simulation.Parts;

/// <summary>
/// What hangs on an SPI host's bus, bit by bit: a shift register that takes MOSI on each rising clock,
/// and a counter of falling clocks, held at zero between transfers, one of whose outputs latches that register as it
/// rises.
/// </summary>
internal sealed class LatchCircuit(SpiBus bus, IPins pins, uint outputs = 0)
{
    private readonly uint _clock = 1u << bus.Host.Clock;
    private readonly int _dataIn = bus.Host.DataIn;
    private readonly long _latchDelay = (long)Math.Round(bus.Host.LatchDelay.TypicalWithinRange * 1e12);
    private readonly int _latchBit = bus.LatchBits / 2;
    private readonly uint _wired = bus
        .Setup.Rig.Wires.Where(wire => wire.IsLatched)
        .Aggregate(0u, (mask, wire) => mask | (1u << wire.Gpio));
    private int _count;
    private uint _levels = outputs & (0xFFu << Wire.FirstLatched);

    // As a transfer leaves it: with the upper half of the next word.
    private uint _shifted = outputs >> (Wire.FirstLatched + (bus.LatchBits / 2));

    /// <summary>The levels of the register's outputs that are wired, in bits 24 to 31.</summary>
    public uint Outputs => _levels;

    /// <summary>Starts a message: the counter was held at zero until now.</summary>
    public void Select() => _count = 0;

    /// <summary>One transfer in SPI mode 0 with no gap in it. Returns the time at which it ends.</summary>
    public long Transfer(long start, long halfPeriod, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        Select();
        return Shift(start, halfPeriod, sent, received);
    }

    /// <summary>A part of a message with no gap in it. Returns the time at which it ends.</summary>
    public long Shift(long start, long halfPeriod, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        long time = start;
        for (int count = 0; count < 8 * sent.Length; count++)
        {
            uint bit = (pins.Sense(time += halfPeriod) >> _dataIn) & 1;
            if (!received.IsEmpty)
            {
                received[count / 8] = (byte)((uint)(received[count / 8] << 1) | bit);
            }

            _shifted = (_shifted << 1) | (uint)((sent[count / 8] >> (7 - (count % 8))) & 1);
            pins.Drive(time, _levels | _clock);
            pins.Drive(time += halfPeriod, _levels);
            if ((++_count & ((2 * _latchBit) - 1)) == _latchBit)
            {
                pins.Drive(time + _latchDelay, _levels = (_shifted << Wire.FirstLatched) & _wired);
            }
        }

        return time + halfPeriod;
    }
}
