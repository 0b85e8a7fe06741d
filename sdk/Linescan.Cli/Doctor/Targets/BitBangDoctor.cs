using Linescan.Compiler;

namespace Linescan.Cli.Doctor.Targets;

internal sealed class BitBangDoctor(Computer computer) : IHostDoctor
{
    public bool SuitsBoard => computer.Model is not null;

    public string WantedBoard => "a board with GPIOs";

    public SelfTest? SelfTestOf(CompiledRig compiled) => null;

    public Check? ObjectTo(string kernelRelease, Version kernel) => null;

    public IEnumerable<Check> Needs() =>
        DeviceChecks.Of(
            computer,
            computer.Generation == 5 ? "/dev/gpiomem0" : "/dev/gpiomem",
            "gpio",
            DeviceChecks.Update,
            Health.Warning
        );
}
