namespace Linescan.Hosting;

/// <summary>
/// The slow pins of a rig's motor and lamp, which keep their levels from run to run. A host for such a rig has this
/// too.
/// </summary>
public interface IAccessoryHost
{
    /// <summary>Whether the home switch is closed. Only for a motor that software steps.</summary>
    bool IsAtHome { get; }

    /// <summary>Lights the lamp, or puts it out.</summary>
    void SetLamp(bool isOn);

    /// <summary>Powers the motor, and sets the way in which the next steps go.</summary>
    void Drive(bool awayFromHome);

    /// <summary>Makes one step by software.</summary>
    void MakeStep();

    /// <summary>Takes the motor's power away.</summary>
    void Release();

    /// <summary>Lets time pass on the host's clock.</summary>
    void Pause(TimeSpan time, CancellationToken cancellation);
}
