using System.CommandLine;
using Scorecards.Reporting;

namespace Scorecards.Cli;

internal sealed class TrainCommand : Command
{
    private readonly SpecOptions _spec = new();
    private readonly DataOptions _data = new();
    private readonly Option<string> _out = new("--out") { Description = "The folder for the model, its report and its other files.", Required = true };

    public TrainCommand(Terminal terminal)
        : base("train", "Builds a scorecard from past accounts marked good or bad.")
    {
        Add(_out);
        _spec.AddTo(this);
        _data.AddTo(this);
        SetAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
    }

    private async Task<int> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var engine = terminal.StartEngine();
        using var scratch = new ScratchFolder();
        var (data, spec, folder) = (_data.Read(parsed, scratch), _spec.Read(parsed), parsed.GetRequiredValue(_out));
        using var output = PendingOutput.ForFolder(folder);
        var training = await TrainingRun.RunAsync(engine, data, spec, terminal.NewLog(), cancellation);

        var report = Task.Run(() => TrainingReport.Render(training.Results), cancellation);
        TrainingFiles.Write(training, output.Folder);
        await File.WriteAllTextAsync(Path.Combine(output.Folder, TrainingFiles.ReportName), await report, cancellation);
        output.Commit(cancellation);
        TrainingSummary.Write(training.Results, folder, terminal.Out);
        return ExitCode.Done;
    }
}
