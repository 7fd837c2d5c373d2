using System.CommandLine;

namespace Scorecards.Cli;

internal static class ClusterCommands
{
    public static Command[] All(Terminal terminal) => [];
}
