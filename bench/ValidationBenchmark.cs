using System.Globalization;

namespace Scorecards.Bench;

/// <summary>`validate` beside `train` on the same file.</summary>
internal static class ValidationBenchmark
{
    private const int Repeats = 5;

    /// <param name="arguments">The number of rows, a multiple of 2,000; a million by default.</param>
    public static async Task RunAsync(string[] arguments)
    {
        var data = await Workshop.PortfolioAsync(int.Parse(arguments.FirstOrDefault("1000000"), CultureInfo.InvariantCulture));
        var (tool, model, report) = (await Workshop.PublishAsync(), Path.Combine(Workshop.Folder, "out"), Path.Combine(Workshop.Folder, "validated"));
        List<Measurement> train = [], validate = [];
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            train.Add(await Workshop.MeasureAsync(tool, "train", data, "--target", "bad", "--out", model));
            validate.Add(await Workshop.MeasureAsync(tool, "validate", model, data, "--out", report));
        }

        Console.WriteLine($"{Environment.ProcessorCount} cores; medians of {Repeats} runs, and the highest peak");
        foreach (var (name, runs, folder) in new[] { ("train", train, model), ("validate", validate, report) })
        {
            var kilobytes = new FileInfo(Path.Combine(folder, TrainingFiles.ReportName)).Length / 1000;
            Console.WriteLine($"{name,-10} {Workshop.Median(runs.Select(run => run.Seconds)),6:F2} s, {runs.Max(run => run.Megabytes),5:F0} MB, a report of {kilobytes} KB");
        }
    }
}
