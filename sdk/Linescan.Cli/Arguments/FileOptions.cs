using System.CommandLine;

namespace Linescan.Cli.Arguments;

/// <summary>An option that names a file to read. <see cref="Overwriting"/> keeps every output away from it.</summary>
internal sealed class InputFileOption : Option<string?>
{
    public InputFileOption(string name, string description)
        : base(name) => (Description, HelpName) = (description, "FILE");
}

/// <summary>An option that names a file to write. <see cref="Overwriting"/> keeps it away from every input.</summary>
internal sealed class OutputFileOption : Option<string>
{
    public OutputFileOption(string name, string description, params string[] aliases)
        : base(name, aliases) => (Description, HelpName) = (description, "FILE");
}
