using Linescan.Simulation.Pio;
using static Linescan.Simulation.Kernel.LinuxError;

namespace Linescan.Simulation.Kernel;

/// <summary>Shares out the 32 instruction slots. Clients that load the same words share one copy.</summary>
internal sealed class InstructionMemory(PioBlock block)
{
    private const int AnyOrigin = 0xFFFF;
    private const int Size = PioBlock.MemorySize;

    private readonly ushort[] _asGiven = new ushort[Size];
    private readonly int[] _users = new int[Size];

    public int CanAdd(Argument program) =>
        !IsValid(program) ? -EINVAL
        : FindPlace(program) >= 0 ? 1
        : 0;

    public int Add(Client client, Argument program)
    {
        if (!IsValid(program))
        {
            return -EINVAL;
        }

        int origin = FindPlace(program);
        if (origin < 0)
        {
            return -EPERM;
        }

        var words = program.U16s(4, program.U16(0));
        for (int index = 0; index < words.Length; index++)
        {
            ushort word = _asGiven[origin + index] = words[index];
            bool isJump = word >> 13 == 0;
            block.Load(origin + index, [isJump ? (ushort)((word & ~31) | ((word + origin) & 31)) : word]);
            _users[origin + index]++;
        }

        client.Instructions |= Mask(origin, words.Length);
        return origin;
    }

    public int Remove(Client client, int count, int origin)
    {
        if (origin >= Size || origin + count > Size)
        {
            return -EINVAL;
        }

        uint slots = Mask(origin, count);
        if ((client.Instructions & slots) != slots)
        {
            return -ENODEV;
        }

        Release(client, slots);
        return 0;
    }

    public void Release(Client client, uint slots)
    {
        client.Instructions &= ~slots;
        for (int slot = 0; slot < Size; slot++)
        {
            _users[slot] = Math.Max(0, _users[slot] - (int)((slots >> slot) & 1));
        }
    }

    public int Clear(Client client)
    {
        Array.Clear(_users);
        client.Instructions = 0;
        return 0;
    }

    private static uint Mask(int origin, int count) => (uint)((1UL << count) - 1) << origin;

    private static bool IsValid(Argument program) =>
        program.U16(0) <= Size
        && (program.U16(2) == AnyOrigin || (program.U16(2) < Size && program.U16(2) + program.U16(0) <= Size));

    private int FindPlace(Argument program)
    {
        var words = program.U16s(4, program.U16(0));
        var (lowest, highest) =
            program.U16(2) == AnyOrigin ? (0, Size - words.Length) : (program.U16(2), program.U16(2));
        for (int origin = lowest; origin <= highest; origin++)
        {
            if (
                !_users.AsSpan(origin, words.Length).Contains(0)
                && words.SequenceEqual(_asGiven.AsSpan(origin, words.Length))
            )
            {
                return origin;
            }
        }

        // Free room is given from the top down, as the Pico SDK does.
        for (int origin = highest; origin >= lowest; origin--)
        {
            if (!_users.AsSpan(origin, words.Length).ContainsAnyExcept(0))
            {
                return origin;
            }
        }

        return -1;
    }
}
