using System.Numerics;
using System.Runtime.InteropServices;
using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Gpio;

/// <summary>The two layouts of a Raspberry Pi's GPIO registers.</summary>
internal enum GpioChip
{
    /// <summary>BCM283x and BCM2711.</summary>
    Broadcom,

    Rp1,
}

/// <summary>GPIOs through native/bitbang.c, on registers that are mapped into memory.</summary>
internal sealed unsafe class RegisterPort : IGpioPort
{
    private static readonly nint PlayFunction = Find();

    private readonly byte* _block;
    private readonly Action _unmap;
    private readonly Registers _registers;

    public RegisterPort(GpioChip chip, byte* block, GpioPlan pins, Action unmap)
    {
        _block = block;
        _unmap = unmap;
        var (set, clear, level) = chip == GpioChip.Rp1 ? (0x12000, 0x13000, 0x10008) : (0x1C, 0x28, 0x34);
        _registers = new Registers(
            (nint)(block + set),
            (nint)(block + clear),
            (nint)(block + level),
            pins.Outputs,
            pins.Inputs
        );

        // Levels come before directions, so that no output glitches.
        Force(pins.Idle);
        if (chip == GpioChip.Rp1)
        {
            Write(0x12004, pins.Outputs);
            Write(0x13004, pins.Inputs);
        }

        for (uint left = pins.Outputs | pins.Inputs; left != 0; left &= left - 1)
        {
            int pin = BitOperations.TrailingZeroCount(left);
            Take(chip, pin, (pins.Outputs >> pin) & 1);
        }
    }

    /// <summary>Whether the build made a helper for this processor.</summary>
    public static bool IsAvailable => PlayFunction != 0;

    public void Play(ReadOnlySpan<PortStep> steps, int rounds, Span<byte> samples, ref PortState state)
    {
        var play = (delegate* unmanaged<Registers*, PortStep*, int, int, byte*, int, PortState*, void>)PlayFunction;
        var registers = _registers;
        fixed (PortStep* first = steps)
        {
            fixed (byte* bytes = samples)
            {
                fixed (PortState* pinned = &state)
                {
                    play(&registers, first, steps.Length, rounds, bytes, samples.Length, pinned);
                }
            }
        }
    }

    public void Force(uint levels)
    {
        Volatile.Write(ref *(uint*)_registers.Clear, ~levels & _registers.Outputs);
        Volatile.Write(ref *(uint*)_registers.Set, levels & _registers.Outputs);
    }

    public void Dispose() => _unmap();

    private static nint Find()
    {
        string name = $"liblinescan-drain-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}.so";
        return
            OperatingSystem.IsLinux()
            && NativeLibrary.TryLoad(name, typeof(RegisterPort).Assembly, null, out nint library)
            && NativeLibrary.TryGetExport(library, "linescan_bitbang_play", out nint function)
            ? function
            : 0;
    }

    private void Take(GpioChip chip, int pin, uint isOutput)
    {
        const uint OutputOff = 0x80,
            InputOn = 0x40,
            DriveBits = 0x30,
            FastSlew = 0x01,
            FunctionBits = 0x1F,
            Software = 5;
        const int DriveShift = 4;
        if (chip == GpioChip.Rp1)
        {
            // No step is shorter than 100 ns, so fast edges would only ring.
            var (edgeMask, edgeBits) = isOutput != 0 ? (DriveBits | FastSlew, Pads.Drive << DriveShift) : (0, 0);
            Change(0x20004 + (4 * pin), OutputOff | InputOn | edgeMask, InputOn | edgeBits);
            Change((8 * pin) + 4, FunctionBits, Software);
        }
        else
        {
            Change(4 * (pin / 10), 7u << (3 * (pin % 10)), isOutput << (3 * (pin % 10)));
        }
    }

    private void Change(int offset, uint mask, uint bits) =>
        Write(offset, (Volatile.Read(ref *(uint*)(_block + offset)) & ~mask) | bits);

    private void Write(int offset, uint value) => Volatile.Write(ref *(uint*)(_block + offset), value);

    /// <summary>Mirrors <c>bitbang_registers</c> in native/bitbang.h.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Registers(nint Set, nint Clear, nint Level, uint Outputs, uint Inputs);
}
