namespace Linescan.Cli.Doctor;

internal static class DeviceChecks
{
    public const string Update = "sudo apt full-upgrade && sudo rpi-eeprom-update -a && sudo reboot";

    /// <summary>Whether a device is there, and whether the user may open it.</summary>
    /// <param name="computer">Where to look.</param>
    /// <param name="path">The device.</param>
    /// <param name="group">The group that may use it.</param>
    /// <param name="cure">What makes it appear.</param>
    /// <param name="otherwise">How bad its lack is.</param>
    /// <param name="moreAccess">Further advice for a user who is in the group already.</param>
    public static IEnumerable<Check> Of(
        Computer computer,
        string path,
        string group,
        string cure,
        Health otherwise = Health.Fault,
        string moreAccess = ""
    )
    {
        bool exists = computer.Has(path);
        yield return Check.That(exists, path, exists ? "present" : "missing", cure, otherwise);
        if (exists)
        {
            bool allowed = computer.MayUse(path);
            string join = $"sudo usermod -aG {group} $USER, and log in again{moreAccess}";
            yield return Check.That(
                allowed,
                $"{path} access",
                allowed ? "read and write" : "forbidden",
                join,
                otherwise
            );
        }
    }
}
