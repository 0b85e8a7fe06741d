namespace Linescan;

/// <summary>Marks a generated driver, so that the analyzers can find the rig that its settings must suit.</summary>
/// <param name="fileName">The rig file's name.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class GeneratedFromRigAttribute(string fileName) : Attribute
{
    /// <summary>The rig file's name.</summary>
    public string FileName { get; } = fileName;
}
