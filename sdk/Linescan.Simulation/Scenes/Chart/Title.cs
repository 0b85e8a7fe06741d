namespace Linescan.Simulation.Chart;

/// <summary>The word LINESCAN in block letters. It also shows at a glance whether a scan is mirrored.</summary>
internal static class Title
{
    private static readonly string[] Blocks =
    [
        "#.....#####.#...#.#####..####..####..###..#...#",
        "#.......#...##..#.#.....#.....#.....#...#.##..#",
        "#.......#...##..#.#.....#.....#.....#...#.##..#",
        "#.......#...#.#.#.####...###..#.....#####.#.#.#",
        "#.......#...#..##.#.........#.#.....#...#.#..##",
        "#.......#...#..##.#.........#.#.....#...#.#..##",
        "#####.#####.#...#.#####.####...####.#...#.#...#",
    ];

    public static void Draw(RowCanvas canvas, Box box)
    {
        if (!canvas.Crosses(box))
        {
            return;
        }

        var blocks = Blocks[Math.Min((int)((canvas.Y - box.Top) / box.Height * Blocks.Length), Blocks.Length - 1)];
        var (first, end) = canvas.Columns(box);
        for (var x = first; x < end; x++)
        {
            if (blocks[(x - first) * blocks.Length / (end - first)] == '#')
            {
                canvas.Pixels[x] = Ink.Black;
            }
        }
    }
}
