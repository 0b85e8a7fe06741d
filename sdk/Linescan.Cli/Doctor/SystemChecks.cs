using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using System.Text.RegularExpressions;
using Linescan.Programs;
using Linescan.RaspberryPi;
using Linescan.RaspberryPi.Doctor;
using Linescan.RaspberryPi.Draining;

namespace Linescan.Cli.Doctor;

/// <summary>What a rig's host needs of a computer; with no rig, what any host of that board needs. Nothing is opened or driven.</summary>
internal sealed partial class SystemChecks(Computer computer, LineProgram? program)
{
    public const string Update = "sudo apt full-upgrade && sudo rpi-eeprom-update -a && sudo reboot";
    public const string KeepLinkAwake = $"echo performance | sudo tee {LinkPolicy}";

    private const string LinkPolicy = "/sys/module/pcie_aspm/parameters/policy";
    private const int LargestSpiBuffer = 65536;
    private const int SpiAlignment = 128;

    private static readonly Version FirstWithPio = new(6, 6), SeenWithCyclicDma = new(6, 18, 50);

    private bool NeedsPio => program is null ? computer.Generation is 0 or 5 : program is { Spi: null, Gpio: null };

    private bool NeedsSpi => program is null ? computer.Generation != 5 : program.Spi is not null;

    private bool NeedsGpio => program is null || program.Gpio is not null;

    public IEnumerable<Check> All() =>
    [
        Board(),
        Kernel(),
        .. NeedsPio ? Device(PioHost.DefaultDevice, "gpio", Update) : [],
        .. NeedsPio ? LinkPower() : [],
        .. NeedsSpi ? Device(SpiLoopback.Device, "spi", AddToConfig("dtparam=spi=on")) : [],
        .. NeedsSpi ? [SpiBuffer(), CoreClock()] : Array.Empty<Check>(),
        .. NeedsGpio ? Device(computer.Generation == 5 ? "/dev/gpiomem0" : "/dev/gpiomem", "gpio", Update, Health.Warning) : [],
        Helper(),
    ];

    private static Check Helper()
    {
        string vectors = !Vector.IsHardwareAccelerated ? "no" : AdvSimd.IsSupported ? "NEON" : $"{8 * Vector<byte>.Count}-bit";
        string found = $"{(NativeDrain.IsAvailable ? "native" : "none")} for {RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}, {vectors} vectors";
        return Check.That(NativeDrain.IsAvailable, "helper", found, "sudo apt install gcc, and build again", Health.Warning);
    }

    [GeneratedRegex(@"^\d+\.\d+(\.\d+)?")]
    private static partial Regex LeadingVersion();

    private Check Board()
    {
        var (suits, wanted) = program switch
        {
            null => (computer.Generation != 0, "a Raspberry Pi 3, 4 or 5"),
            { Spi: not null } => (computer.Generation is 3 or 4, "a Raspberry Pi 3 or 4"),
            { Gpio: not null } => (computer.Model is not null, "a board with GPIOs"),
            _ => (computer.Generation == 5, "a Raspberry Pi 5"),
        };
        return Check.That(suits, "board", computer.Model ?? "not a Raspberry Pi", $"use {wanted}, or 'linescan scan --simulate'");
    }

    private Check Kernel()
    {
        string? release = computer.Read("/proc/sys/kernel/osrelease");
        if (release is null || !Version.TryParse(LeadingVersion().Match(release).Value, out var version))
        {
            return new("kernel", Health.Fault, release ?? "not Linux", "install Raspberry Pi OS");
        }

        return !NeedsPio || version >= SeenWithCyclicDma ? new("kernel", Health.Ok, release)
            : version >= FirstWithPio
                ? new("kernel", Health.Warning, $"{release} may lack cyclic DMA, so the shortest exposures may give late lines", Update)
            : new("kernel", Health.Fault, $"{release} has no PIO driver", Update);
    }

    private IEnumerable<Check> Device(string path, string group, string cure, Health otherwise = Health.Fault)
    {
        bool exists = computer.Has(path);
        yield return Check.That(exists, path, exists ? "present" : "missing", cure, otherwise);
        if (exists)
        {
            bool allowed = computer.MayUse(path);
            string udev = path != PioHost.DefaultDevice ? ""
                : "; if only root may use it: echo 'SUBSYSTEM==\"*-pio\", GROUP=\"gpio\", MODE=\"0660\"' | sudo tee /etc/udev/rules.d/99-pio.rules && sudo reboot";
            yield return Check.That(allowed, $"{path} access", allowed ? "read and write" : "forbidden", $"sudo usermod -aG {group} $USER, and log in again{udev}", otherwise);
        }
    }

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
                Health.Warning);
        }
    }

    private Check SpiBuffer()
    {
        // spidev rounds a transfer up before it compares.
        int longest = program?.Spi?.Transfers.Max(transfer => transfer.Runs.Sum(run => run.Repeats * run.Bytes.Count)) ?? LargestSpiBuffer;
        int needed = (longest + SpiAlignment - 1) / SpiAlignment * SpiAlignment;
        bool known = int.TryParse(computer.Read("/sys/module/spidev/parameters/bufsiz"), out int size);
        return Check.That(
            size >= needed,
            "spidev buffer",
            $"{(known ? $"{size} bytes" : "unknown")}; {(program is null ? "a rig may need" : "the rig needs")} {needed}",
            $"sudo sed -i '1s/ spidev.bufsiz=[0-9]*//; 1s/$/ spidev.bufsiz={Math.Max(needed, LargestSpiBuffer)}/' {computer.BootFolder}/cmdline.txt && sudo reboot",
            program is null ? Health.Warning : Health.Fault);
    }

    private Check CoreClock()
    {
        var config = BootConfig.Read(computer);
        var (usualLeast, usualMost) = computer.Generation == 3 ? (250, 400) : (200, 500);
        int most = config.GetValueOrDefault("core_freq", usualMost);
        int least = config.GetValueOrDefault("force_turbo") == 1 ? most : Math.Min(most, config.GetValueOrDefault("core_freq_min", usualLeast));
        int needed = program?.Spi?.CoreClockHz / 1_000_000 ?? usualMost;
        return Check.That(
            least == needed && most == needed,
            "core clock",
            $"{(least == most ? "fixed at" : $"varies from {least} to")} {most} MHz by config.txt; SPI timing needs {needed} MHz",
            AddToConfig($@"core_freq={needed}\ncore_freq_min={needed}"),
            program is null ? Health.Warning : Health.Fault);
    }

    private string AddToConfig(string lines) => $@"printf '\n[all]\n{lines}\n' | sudo tee -a {computer.BootFolder}/config.txt && sudo reboot";
}
