using System.CommandLine;

namespace Scorecards.Cli;

internal static class BehaviourCommands
{
    public static Command[] All(Terminal terminal) =>
        [new BehaviourCommand(terminal), new MonitorCommand(terminal), new LoadEventsCommand(terminal), new MonthEndCommand(terminal), new GenerateCommand(terminal)];

    /// <summary>An option's value, which must lie in a range.</summary>
    public static T Within<T>(this ParseResult parsed, Option<T> option, T least, T most)
        where T : struct, System.Numerics.INumber<T> => parsed.GetValue(option) is var value && value >= least && value <= most
            ? value
            : throw new BadInputException($"`{option.Name}` cannot be {value:#,0.###}. Give a number from {least:#,0.###} to {most:#,0.###}.");
}
