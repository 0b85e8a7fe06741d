namespace Linescan.Simulation;

/// <summary>Runs a rig that was chosen at run time on the simulator.</summary>
public static class SimulatedRigs
{
    /// <summary>
    /// Makes a driver whose <see cref="LineScanner{TLine}.Host"/> is a new <see cref="SimulatedHost"/>.
    /// </summary>
    /// <param name="rig">The rig and its settings.</param>
    /// <param name="scene">The original; a generated A4 test chart by default.</param>
    /// <param name="seed">
    /// Decides the sensor's own unevenness and its noise. The same seed gives the same samples.
    /// </param>
    /// <exception cref="LinescanException">The simulator cannot emulate the rig's host.</exception>
    public static RigScanner Simulate(this CheckedRig rig, IPicture? scene = null, int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(rig);
        return rig.CreateScanner(new SimulatedHost(rig.Definition, scene, seed));
    }
}
