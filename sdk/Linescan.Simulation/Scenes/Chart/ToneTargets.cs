using System.Numerics;

namespace Linescan.Simulation.Chart;

/// <summary>Patches and ramps, which show errors of gain, offset and channel order. Steps are even in sRGB.</summary>
internal static class ToneTargets
{
    private const int PatchColumns = 8;
    private const int WedgeSteps = 16;

    private static readonly int[] Patches =
    [
        0xFF0000,
        0x00FF00,
        0x0000FF,
        0x00FFFF,
        0xFF00FF,
        0xFFFF00,
        0xFFFFFF,
        0x000000,
        0xB8403A,
        0xE5873A,
        0xEBC655,
        0x6A9E4F,
        0x2E8C8C,
        0x3F68B0,
        0x74529C,
        0xD9A58B,
    ];

    private static readonly Vector3[] Primaries = [Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ];

    public static void ColourPatches(RowCanvas canvas, Box box)
    {
        for (var i = 0; i < Patches.Length; i++)
        {
            canvas.Fill(
                box.Cell(i % PatchColumns, PatchColumns, i / PatchColumns, Patches.Length / PatchColumns, gap: 8),
                Ink.FromHex(Patches[i])
            );
        }
    }

    /// <summary>From black through each primary to white.</summary>
    public static void ColourRamps(RowCanvas canvas, Box box)
    {
        for (var i = 0; i < Primaries.Length; i++)
        {
            var ramp = box.Cell(0, 1, i, Primaries.Length, gap: 6);
            Ramp(canvas, ramp.Cell(0, 2), Vector3.Zero, Primaries[i]);
            Ramp(canvas, ramp.Cell(1, 2), Primaries[i], Vector3.One);
        }
    }

    public static void StepWedge(RowCanvas canvas, Box box)
    {
        for (var step = 0; step < WedgeSteps; step++)
        {
            canvas.Fill(box.Cell(step, WedgeSteps), Ink.FromSrgb(new Vector3(step / (WedgeSteps - 1f))));
        }
    }

    public static void GrayRamp(RowCanvas canvas, Box box) => Ramp(canvas, box, Vector3.Zero, Vector3.One);

    private static void Ramp(RowCanvas canvas, Box box, Vector3 from, Vector3 to)
    {
        var (first, end) = canvas.Columns(box);
        for (var x = first; x < end; x++)
        {
            canvas.Pixels[x] = Ink.FromSrgb(Ink.Mix(from, to, (canvas.X(x) - box.Left) / box.Width));
        }
    }
}
