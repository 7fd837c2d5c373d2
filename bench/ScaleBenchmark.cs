using System.Globalization;

namespace Scorecards.Bench;

/// <summary>`train` on a table several times larger than the memory that it takes.</summary>
internal static class ScaleBenchmark
{
    private const int MostDistinctRows = 10_000_000;

    /// <param name="arguments">The number of rows; a hundred million by default.</param>
    public static async Task RunAsync(string[] arguments)
    {
        var rows = long.Parse(arguments.FirstOrDefault("100000000"), CultureInfo.InvariantCulture);
        var distinctRows = (int)Math.Min(rows, MostDistinctRows);
        var copies = (int)(rows / distinctRows);
        var tool = await Workshop.InstallAsync();
        var data = Path.Combine(Workshop.Folder, "repeated.csv");
        try
        {
            await RepeatAsync(await Workshop.PortfolioAsync(distinctRows), copies, data);
            var output = Path.Combine(Workshop.Folder, "out");
            var run = await Workshop.MeasureAsync(tool, "train", data, "--target", "bad", "--out", output);
            Console.WriteLine(
                $"{(long)copies * distinctRows:N0} rows, {new FileInfo(data).Length / 1e9:F1} GB of CSV: "
                    + $"{run.Seconds:F0} s, {run.Megabytes:F0} MB"
            );
        }
        finally
        {
            File.Delete(data);
        }
    }

    /// <summary>
    /// Writes a table's rows many times under one header, which takes a minute where drawing them would take an hour.
    /// No partition can gain from the repeats, since each sees far fewer rows than one copy has.
    /// </summary>
    private static async Task RepeatAsync(string source, int copies, string path)
    {
        await using var table = File.OpenRead(source);
        await using var repeated = File.Create(path);
        var headerBytes = File.ReadLines(source).First().Length + 1;
        for (var copy = 0; copy < copies; copy++)
        {
            table.Position = copy == 0 ? 0 : headerBytes;
            await table.CopyToAsync(repeated);
        }
    }
}
