namespace Linescan.RaspberryPi;

/// <summary>Runs a rig that was chosen at run time on this computer's pins.</summary>
public static class PiRigs
{
    /// <summary>Takes the rig's pins, puts them at their idle levels, and makes a driver for them.</summary>
    /// <exception cref="LinescanException">The device is missing, forbidden or busy.</exception>
    public static RigScanner Open(this CheckedRig rig)
    {
        ArgumentNullException.ThrowIfNull(rig);
        return rig.CreateScanner(PiHost.Open(rig.Program));
    }
}
