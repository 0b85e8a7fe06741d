namespace Linescan;

/// <summary>A source whose lines come from a driver, so that they can be taken again with other settings.</summary>
internal interface IDriverLines
{
    LineScanner Driver { get; }
}
