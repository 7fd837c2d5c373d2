using System.CommandLine;

namespace Scorecards.Cli;

internal sealed class GenerateEventsCommand : Command
{
    private readonly Option<int> _rows = new("--rows") { Description = "How many events to make. An account has about two a month.", Required = true };
    private readonly Option<int> _seed = new("--seed") { Description = "The same seed gives the same events.", DefaultValueFactory = _ => 1 };
    private readonly Option<string> _from = new("--from") { Description = "The first month.", DefaultValueFactory = _ => "2024-01" };
    private readonly Option<int> _months = new("--months") { Description = "How many months.", DefaultValueFactory = _ => 24 };
    private readonly Option<Drift> _drift = new("--drift") { Description = "What shifts: bureau scores fall, or utilisation rises." };
    private readonly Option<string> _driftFrom = new("--drift-from") { Description = "The month in which the drift starts. Default: the last three months." };
    private readonly Option<string> _out = new("--out") { Description = "The file to write: .jsonl, .csv or .parquet." };

    public GenerateEventsCommand(Terminal terminal)
        : base("events", "The statements, payments and closures of a book of credit cards.")
    {
        Array.ForEach<Option>([_rows, _seed, _from, _months, _drift, _driftFrom, _out], Add);
        SetAction((parsed, cancellation) => Task.Run(() => RunAsync(parsed, terminal, cancellation), CancellationToken.None));
    }

    private async Task<int> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var (rows, from, months) = (parsed.Within(_rows, 1, 2_000_000_000), Month.Parse(parsed.GetRequiredValue(_from)), parsed.Within(_months, 1, 600));
        var driftFrom = parsed.GetValue(_driftFrom) is not { } start ? from + months - 3
            : parsed.GetValue(_drift) != Drift.None ? Month.Parse(start)
            : throw new BadInputException("`--drift-from` needs `--drift bureau` or `--drift utilisation`.");
        var events = new SyntheticEvents(parsed.GetValue(_seed), from, months, parsed.GetValue(_drift), driftFrom).All().Take(rows);
        var path = parsed.GetValue(_out) ?? "";
        using var output = PendingOutput.ForFile(path, []);
        await SyntheticEvents.WriteAsync(events, output.FilePath, cancellation);
        output.Commit(cancellation);
        await terminal.Out.WriteLineAsync($"Wrote {Wording.Count(rows, "event")} from {from} to {from + months - 1} to {path}.");
        return ExitCode.Done;
    }
}
