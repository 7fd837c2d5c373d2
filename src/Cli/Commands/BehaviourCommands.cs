using System.CommandLine;

namespace Scorecards.Cli;

internal static class BehaviourCommands
{
    public static Command[] All(Terminal terminal) => [new GenerateCommand(terminal)];
}
