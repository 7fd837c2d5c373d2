using System.Diagnostics;
using System.Globalization;

namespace Scorecards.Bench;

internal sealed record Measurement(double Seconds, double Megabytes, string Output);

/// <summary>The programs and data that benchmarks share, and the running of a measured process.</summary>
internal static class Workshop
{
    public const int WideRows = 200_000;

    private static string? _tool;

    /// <summary>Debian's, which has its packages of pandas and OpenBLAS, unless PYTHON names another.</summary>
    public static string Python { get; } = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Folder { get; } = Directory.CreateDirectory(Path.Combine(Root, "artifacts", "bench")).FullName;

    public static string Script(string name) => Path.Combine(Root, "bench", name);

    public static Task<string> PortfolioAsync(int rows) =>
        MakeOnceAsync($"portfolio-{rows}.csv", "portfolio.py", $"{rows}");

    /// <summary>The same portfolio as Polars writes it.</summary>
    public static async Task<string> ParquetPortfolioAsync(int rows) =>
        await MakeOnceAsync($"portfolio-{rows}.parquet", "to_parquet.py", await PortfolioAsync(rows));

    /// <summary>Columns in ten correlated blocks, of which every fifth has an effect.</summary>
    public static string Wide(int columns)
    {
        var path = Path.Combine(Folder, $"wide-{columns}.csv");
        using var csv = new CsvWriter(File.Create(path));
        csv.Row([.. Enumerable.Range(1, columns).Select(j => $"x{j}"), "bad"]);
        for (var row = 0UL; row < WideRows; row++)
        {
            var draws = new Draws(1, row);
            var logit = -2.8;
            double[] factors = [.. Enumerable.Range(0, 10).Select(_ => draws.Normal())];
            for (var j = 0; j < columns; j++)
            {
                var value = (0.5 * factors[j / 5 % 10]) + (3 * (draws.Uniform() - 0.5));
                logit += j % 5 == 0 ? 0.3 * Math.Pow(0.95, j / 5) * (j % 2 == 0 ? value : -value) : 0;
                csv.Field((long)(500 + (100 * value)));
            }

            csv.Field(draws.Chance(PortableMath.Logistic(logit)) ? 1 : 0);
            csv.EndRow();
        }

        return path;
    }

    /// <summary>
    /// Packs and installs the tool as the README says, and returns its path. The variable SCORECARD may name one that
    /// is installed already.
    /// </summary>
    public static async Task<string> InstallAsync() =>
        _tool ??= Environment.GetEnvironmentVariable("SCORECARD") ?? await PackAndInstallAsync();

    public static async Task<Measurement> MeasureAsync(params string[] command)
    {
        var start = new ProcessStartInfo(Python, [Script("measure.py"), .. command]) { RedirectStandardOutput = true };

        // These would hold the baseline's BLAS to an older processor's kernels.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        var lastLine = output.TrimEnd().Split('\n')[^1];
        if (process.ExitCode != 0 || lastLine.Split(' ') is not [var seconds, var megabytes])
        {
            throw new InvalidOperationException($"{string.Join(' ', command)} failed:\n{output}");
        }

        return new Measurement(
            double.Parse(seconds, CultureInfo.InvariantCulture),
            double.Parse(megabytes, CultureInfo.InvariantCulture),
            output
        );
    }

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    /// <summary>Has a script write a file of data, unless an earlier run has left it whole.</summary>
    private static async Task<string> MakeOnceAsync(string name, string script, string argument)
    {
        var path = Path.Combine(Folder, name);
        if (!File.Exists(path))
        {
            await MeasureAsync(Python, Script(script), argument, path + ".part");
            File.Move(path + ".part", path);
        }

        return path;
    }

    private static async Task<string> PackAndInstallAsync()
    {
        var packages = Path.Combine(Folder, "packages");
        var folder = Path.Combine(Folder, "tool");
        ScratchFolder.Delete(folder);
        await MeasureAsync(
            "dotnet",
            "pack",
            Path.Combine(Root, "src", "Cli"),
            "--use-current-runtime",
            "--disable-build-servers",
            "-o",
            packages
        );
        await MeasureAsync("dotnet", "tool", "install", "Scorecards.Tool", "--source", packages, "--tool-path", folder);
        return Path.Combine(folder, "scorecard");
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Cluster.sln"))
            ? folder
            : FindRoot(
                Path.GetDirectoryName(folder) ?? throw new InvalidOperationException("Run this from a checkout.")
            );
}
