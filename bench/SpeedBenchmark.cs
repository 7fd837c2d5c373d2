using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Scorecards.Bench;

/// <summary>One IRLS pass, and the whole of `train` and `score`, beside baseline.py on the same file.</summary>
internal static partial class SpeedBenchmark
{
    private const int Repeats = 5;

    /// <param name="arguments">The number of rows, a multiple of 2,000; a million by default.</param>
    public static async Task RunAsync(string[] arguments)
    {
        var rows = int.Parse(arguments.FirstOrDefault("1000000"), CultureInfo.InvariantCulture);
        var (data, tool, output) = (await Workshop.PortfolioAsync(rows), await Workshop.PublishAsync(), Path.Combine(Workshop.Folder, "out"));
        List<Measurement> baseline = [], oneCore = [], train = [], score = [];

        // In turns, so that a busy spell of the machine falls on both sides.
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            baseline.Add(await Workshop.MeasureAsync(Workshop.Python, Workshop.Script("baseline.py"), data));
            oneCore.Add(await Workshop.MeasureAsync("env", "OPENBLAS_NUM_THREADS=1", Workshop.Python, Workshop.Script("baseline.py"), data));
            train.Add(await Workshop.MeasureAsync(tool, "train", data, "--target", "bad", "--out", output));
            score.Add(await Workshop.MeasureAsync(tool, "score", output, data, "--out", Path.Combine(output, "scores.csv")));
        }

        var theirPass = Workshop.Median(oneCore.Select(run => double.Parse(Nanoseconds().Match(run.Output).Groups[1].Value, CultureInfo.InvariantCulture)));
        var ourPass = await PassNanosecondsAsync(data);
        Console.WriteLine($"{rows:N0} rows, {Environment.ProcessorCount} cores, AVX-512 {(System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated ? "on" : "off")}; medians of {Repeats} runs, and the highest peak");
        Console.WriteLine($"One IRLS pass, one core  {ourPass,6:F1} ns a row; baseline {theirPass:F0} ns: {theirPass / ourPass:F2} times as fast");
        foreach (var (name, runs) in new[] { ("baseline.py", baseline), ("train", train), ("score", score) })
        {
            var seconds = Workshop.Median(runs.Select(run => run.Seconds));
            Console.WriteLine($"{name,-24} {seconds,6:F2} s, {runs.Max(run => run.Megabytes),5:F0} MB: {seconds / Workshop.Median(baseline.Select(run => run.Seconds)):F2} of the baseline's time");
        }
    }

    /// <summary>The likelihood question over all 30 characteristics and all rows, answered and merged on this thread.</summary>
    private static async Task<double> PassNanosecondsAsync(string data)
    {
        var log = new RunLog(_ => { });
        var table = await TableReader.OpenAsync(new TableRequest([data], new InputSpec(), Workshop.Folder), log, CancellationToken.None);
        var portfolio = new OneThreadPortfolio(table.Slices);
        var spec = new Spec { Target = "bad", Holdout = new HoldoutSpec(0), Screening = null }.BoundTo(table.Schema);
        var plan = await ColumnPlan.MakeAsync(portfolio, table.Schema, spec, log, CancellationToken.None);
        var binned = await BinnedSample.MakeAsync(portfolio, table.Schema, plan, spec, log, CancellationToken.None);
        var design = new Design(binned.Development, [.. binned.Tables.Select(Term.Woe)]);
        var question = new Likelihood(design, [design.NullModel(binned.Outcomes.Development)[0], .. design.Terms.Select(_ => -0.8)]);

        var passes = new List<double>();
        for (var pass = 0; pass < 6 * Repeats; pass++)
        {
            var started = Stopwatch.GetTimestamp();
            await portfolio.AskAsync(question, CancellationToken.None);
            passes.Add(Stopwatch.GetElapsedTime(started).TotalNanoseconds / table.Schema.Rows);
        }

        return Workshop.Median(passes);
    }

    [GeneratedRegex(@"at (\d+) ns a row")]
    private static partial Regex Nanoseconds();

    private sealed class OneThreadPortfolio(IReadOnlyList<IPartitionSource> slices) : IPortfolio
    {
        private readonly Partition[] _partitions = [.. slices.Select(slice => new Partition(slice, new MemoryBudget(long.MaxValue)))];

        public Task<TAnswer> AskAsync<TAnswer>(IQuestion<TAnswer> question, CancellationToken cancellation) =>
            Task.FromResult(_partitions.Select(partition => partition.Ask(question)).Aggregate(question.Merge));
    }
}
