using Linescan.Compiler;
using Linescan.RaspberryPi;
using Linescan.RaspberryPi.Pio;

namespace Linescan.Cli.Doctor.Targets;

internal sealed class PioDoctor(Computer computer) : IHostDoctor
{
    public const string KeepLinkAwake = $"echo performance | sudo tee {LinkPolicy}";

    private const string LinkPolicy = "/sys/module/pcie_aspm/parameters/policy";

    private const string AddUdevRule =
        "; if only root may use it: echo 'SUBSYSTEM==\"*-pio\", GROUP=\"gpio\", MODE=\"0660\"' "
        + "| sudo tee /etc/udev/rules.d/99-pio.rules && sudo reboot";

    private static readonly Version FirstWithPio = new(6, 6);
    private static readonly Version SeenWithCyclicDma = new(6, 18, 50);

    public bool SuitsBoard => computer.Generation == 5;

    public string WantedBoard => "a Raspberry Pi 5";

    public SelfTest SelfTestOf(CompiledRig compiled)
    {
        string gpios = string.Join(", ", Bits.Of(compiled.Program.Pins.Outputs));
        return new SelfTest(
            $"The self-test drives GPIO {gpios}, and stops in mid-line. Unplug the sensor, and anything else on those pins.",
            cancellation => DrivePins(compiled, cancellation)
        );
    }

    public Check? ObjectTo(string kernelRelease, Version kernel)
    {
        if (kernel < FirstWithPio)
        {
            return new("kernel", Health.Fault, $"{kernelRelease} has no PIO driver", DeviceChecks.Update);
        }

        return kernel < SeenWithCyclicDma
            ? new(
                "kernel",
                Health.Warning,
                $"{kernelRelease} may lack cyclic DMA, so the shortest exposures may give late lines",
                DeviceChecks.Update
            )
            : null;
    }

    public IEnumerable<Check> Needs() =>
        DeviceChecks
            .Of(computer, PioHost.DefaultDevice, "gpio", DeviceChecks.Update, moreAccess: AddUdevRule)
            .Concat(LinkPower());

    // The file lists the policies, with the chosen one in brackets. A kernel without ASPM has no such file.
    private IEnumerable<Check> LinkPower()
    {
        if (computer.Read(LinkPolicy)?.Split('[', ']') is [_, var policy, _])
        {
            bool staysAwake = policy == "performance";
            yield return Check.That(
                staysAwake,
                "link power",
                staysAwake ? policy : $"{policy}, so the link to the RP1 may sleep between lines and stall a fast rig",
                $"{KeepLinkAwake}; to keep that, add pcie_aspm.policy=performance to {computer.BootFolder}/cmdline.txt",
                Health.Warning
            );
        }
    }

    private IEnumerable<Check> DrivePins(CompiledRig compiled, CancellationToken cancellation)
    {
        using var host = new PioHost(computer.Kernel(), compiled.Program.Pins);
        var (pins, soundClocks) = PinTest.Run(host, compiled, cancellation);
        foreach (var pin in pins)
        {
            yield return pin;
        }

        if (soundClocks != 0)
        {
            yield return RoundTripTest.Run(host, compiled, soundClocks, cancellation);
        }

        yield return LinkTest.Run(host, compiled, cancellation);
        yield return BurstTest.Run(host, compiled, cancellation);
        foreach (var line in LineTest.Run(host, compiled.Program, cancellation))
        {
            yield return line;
        }

        foreach (string notice in host.Refused)
        {
            yield return new Check("real time", Health.Warning, notice);
        }
    }
}
