using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Scorecards.Bench;

internal sealed record Measurement(double Seconds, double Megabytes, string Output);

/// <summary>The programs and data that benchmarks share, and the running of a measured process.</summary>
internal static class Workshop
{
    /// <summary>Debian's, which has its packages of pandas and OpenBLAS, unless PYTHON names another.</summary>
    public static string Python { get; } = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Folder { get; } = Directory.CreateDirectory(Path.Combine(Root, "artifacts", "bench")).FullName;

    public static string Script(string name) => Path.Combine(Root, "bench", name);

    public static async Task<string> PortfolioAsync(int rows)
    {
        var path = Path.Combine(Folder, $"portfolio-{rows}.csv");
        if (!File.Exists(path))
        {
            await MeasureAsync(Python, Script("portfolio.py"), $"{rows}", path + ".part");
            File.Move(path + ".part", path);
        }

        return path;
    }

    /// <summary>Publishes the command with ReadyToRun, and returns its path.</summary>
    public static async Task<string> PublishAsync()
    {
        var folder = Path.Combine(Folder, "tool");
        await MeasureAsync(
            "dotnet", "publish", Path.Combine(Root, "src", "Cli"), "-c", "Release", "-r", RuntimeInformation.RuntimeIdentifier,
            "--self-contained", "false", "-p:PublishReadyToRun=true", "--disable-build-servers", "-o", folder);
        return Path.Combine(folder, "scorecard");
    }

    public static async Task<Measurement> MeasureAsync(params string[] command)
    {
        var start = new ProcessStartInfo(Python, [Script("measure.py"), .. command]) { RedirectStandardOutput = true };

        // These would hold the baseline's BLAS to an older processor's kernels.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0 && output.TrimEnd().Split('\n')[^1].Split(' ') is [var seconds, var megabytes]
            ? new Measurement(double.Parse(seconds, CultureInfo.InvariantCulture), double.Parse(megabytes, CultureInfo.InvariantCulture), output)
            : throw new InvalidOperationException($"{string.Join(' ', command)} failed:\n{output}");
    }

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Cluster.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder) ?? throw new InvalidOperationException("Run this from a checkout."));
}
