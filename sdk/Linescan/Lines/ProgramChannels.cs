using Linescan.Programs;

namespace Linescan;

internal static class ProgramChannels
{
    public static int IndexOf(this LineProgram program, Channel channel)
    {
        var channels = program.Format.Channels;
        for (int index = 0; index < channels.Count; index++)
        {
            if (channels[index] == channel)
            {
                return index;
            }
        }

        throw new InvalidOperationException(
            $"Mode {program.Mode} has no {channel} channel. It gives {Compiler.Names.List(channels.Select(present => present.ToString()))}."
        );
    }
}
