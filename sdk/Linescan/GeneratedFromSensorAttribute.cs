namespace Linescan;

/// <summary>
/// Marks a sensor's generated class, so that a project which refers to it can use it in place of making the same one.
/// </summary>
/// <param name="fingerprint">A hash of the facts that the class states.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class GeneratedFromSensorAttribute(string fingerprint) : Attribute
{
    /// <summary>A hash of the facts that the class states.</summary>
    public string Fingerprint { get; } = fingerprint;
}
