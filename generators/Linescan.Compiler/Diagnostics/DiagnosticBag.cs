namespace Linescan.Compiler.Diagnostics;

/// <summary>Collects findings, each once, although every mode meets a shared fault anew.</summary>
internal sealed class DiagnosticBag
{
    // A file with more faults than this is not a definition, and placing each one takes time.
    private const int MostKept = 100;

    private readonly List<Diagnostic> _items = [];

    public IReadOnlyList<Diagnostic> Items => _items;

    /// <summary>Grows with every error, repeats too, so that a caller can tell whether its own step failed.</summary>
    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    public void Add(Rule rule, Place place, string message)
    {
        if (_items.Count < MostKept)
        {
            Add(Diagnostic.At(rule, place, message));
        }
        else if (rule.Severity == Severity.Error)
        {
            ErrorCount++;
        }
    }

    public void Add(Diagnostic diagnostic)
    {
        ErrorCount += diagnostic.IsError ? 1 : 0;
        if (!_items.Contains(diagnostic))
        {
            _items.Add(diagnostic);
        }
    }
}
