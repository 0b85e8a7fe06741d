namespace Linescan.Cli.Doctor;

internal enum Health
{
    Ok,
    Warning,
    Fault,
}

/// <summary>One thing that the doctor looked at, what it found, and the cure unless all is well.</summary>
internal sealed record Check(string Name, Health Health, string Found, string? Cure = null)
{
    public string Status => Health.ToString().ToLowerInvariant();

    public static Check That(bool isWell, string name, string found, string cure, Health otherwise = Health.Fault) =>
        isWell ? new(name, Health.Ok, found) : new(name, otherwise, found, cure);
}
