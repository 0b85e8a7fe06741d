namespace Linescan.Compiler;

internal static class Lists
{
    public static void ForEach<T>(this IEnumerable<T> items, Action<T> action)
    {
        foreach (var item in items)
        {
            action(item);
        }
    }

    /// <summary>The position of the first item that matches, or -1.</summary>
    public static int IndexOf<T>(this IReadOnlyList<T> items, Func<T, bool> matches)
    {
        for (var i = 0; i < items.Count; i++)
        {
            if (matches(items[i]))
            {
                return i;
            }
        }

        return -1;
    }

    public static T Last<T>(this IReadOnlyList<T> items) => items[items.Count - 1];
}
