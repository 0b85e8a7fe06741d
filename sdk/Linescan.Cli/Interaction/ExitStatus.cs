namespace Linescan.Cli.Interaction;

internal static class ExitStatus
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int WrongUsage = 2;
}
