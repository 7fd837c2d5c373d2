using System.CommandLine;

namespace Scorecards.Cli;

internal sealed class ScoreCommand : Command
{
    private readonly Argument<string> _model = new("model") { Description = "A model.json, or the folder that holds it." };
    private readonly DataOptions _data = new();
    private readonly Option<string[]> _keep = new("--keep") { Description = "Columns to copy to the output, separated by commas." };
    private readonly Option<string> _out = new("--out") { Description = "The file of scores: .csv or .parquet.", Required = true };

    public ScoreCommand(Terminal terminal)
        : base("score", "Gives each row its score, probability of default and reasons.")
    {
        Add(_model);
        Add(_out);
        Add(_keep);
        _data.AddTo(this);
        SetAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
    }

    private async Task<int> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var engine = terminal.StartEngine();
        using var scratch = new ScratchFolder();
        var (data, model, path) = (_data.Read(parsed, scratch), parsed.GetRequiredValue(_model), parsed.GetRequiredValue(_out));
        var card = ModelFile.Load(model);
        string[] keep = [.. (parsed.GetValue(_keep) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];
        using var output = PendingOutput.ForFile(path, [model, .. data.Paths]);
        var summary = await ScoringRun.RunAsync(engine, card, data, new ScoringOutput(keep, output.FilePath, output.Folder), terminal.NewLog(), cancellation);
        output.Commit(cancellation);

        var means = summary.Scored == 0 ? "" : $" Mean score {(double)summary.ScoreSum / summary.Scored:F1}, mean pd {Wording.Percent(summary.PdSum / summary.Scored, 2)}.";
        await terminal.Out.WriteLineAsync($"Scored {summary.Scored:N0} of {Wording.Count(summary.Scored + (summary.Refused?.Rows ?? 0), "row")}.{means}");
        await terminal.Out.WriteLineAsync($"Scores: {path}");
        return summary.Refused is null ? ExitCode.Done : ExitCode.SomeRowsUnscored;
    }
}
