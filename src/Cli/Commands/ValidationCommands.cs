using System.CommandLine;

namespace Scorecards.Cli;

internal static class ValidationCommands
{
    public static Command[] All(Terminal terminal) => [];
}
