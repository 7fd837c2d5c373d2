using System.Diagnostics;
using Scorecards.Cli;
using Scorecards.Contracts;
using Scorecards.Gateway;

namespace Scorecards.Bench;

/// <summary>What kill -9 of a silo costs a training job, on the cluster that deploy/local-cluster starts.</summary>
internal static class FailoverBenchmark
{
    private const int Rows = 1_000_000;

    /// <param name="arguments">The gateway's port, with 14 free ones above it. Default: 15080.</param>
    public static async Task RunAsync(string[] arguments)
    {
        var (key, port) = (Guid.NewGuid().ToString("N"), int.Parse(arguments.FirstOrDefault("15080"), null));

        // Not a scratch folder, which the user postgres could not enter.
        var folder = Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), $"scorecard-{key[..8]}")).FullName;
        using var script = Process.Start(new ProcessStartInfo(Path.Combine(Workshop.Root, "deploy", "local-cluster"), [folder])
        {
            RedirectStandardOutput = true,
            Environment = { ["SILOS"] = "4", ["PORT"] = $"{port}", ["PROGRAMS"] = AppContext.BaseDirectory, [GatewayClient.KeyVariable] = key },
        })!;
        try
        {
            SyntheticApplications.Write(Path.Combine(folder, "applications.csv"), Rows, 1, CancellationToken.None);
            var silos = await SilosAsync(script.StandardOutput);
            using var client = new GatewayClient($"http://127.0.0.1:{port}", key, TextWriter.Null);
            await TrainAsync(client, folder, _ => { });
            var (calm, model) = await TrainAsync(client, folder, _ => { });
            Console.WriteLine($"{Rows:N0} rows on {silos.Count} silos and {Environment.ProcessorCount} cores: {calm:F1} s with no fault.");
            foreach (var isCoordinator in new[] { true, false })
            {
                var (seconds, again) = await TrainAsync(client, folder, coordinator =>
                {
                    var victim = silos.Keys.First(silo => coordinator.Contains($":{silo}@", StringComparison.Ordinal) == isCoordinator);
                    Process.GetProcessById(silos[victim]).Kill();
                    silos.Remove(victim);
                });
                Console.WriteLine($"{(isCoordinator ? "The coordinator" : "Another silo")} killed: {seconds:F1} s, {seconds - calm:F1} s later (target: at most 30); {(again == model ? "the same" : "A DIFFERENT")} model.");
            }
        }
        finally
        {
            await Process.Start("sh", ["-c", $"kill {script.Id}"]).WaitForExitAsync();
            await script.WaitForExitAsync();
            ScratchFolder.Delete(folder);
        }
    }

    /// <summary>Each silo's process by its port, which is one above that of its health checks.</summary>
    private static async Task<Dictionary<int, int>> SilosAsync(StreamReader script)
    {
        var silos = new Dictionary<int, int>();
        while ((await script.ReadLineAsync() ?? throw new InvalidOperationException("The cluster did not start.")).Split(' ') is [not "The", ..] words)
        {
            if (words is [['s', ..], "process", var process, var url])
            {
                silos[new Uri(url).Port + 1] = int.Parse(process.TrimEnd(','), null);
            }
        }

        return silos;
    }

    /// <param name="midway">Is given the coordinator's address once the rows have been read.</param>
    private static async Task<(double Seconds, string Model)> TrainAsync(GatewayClient client, string folder, Action<string> midway)
    {
        var clock = Stopwatch.StartNew();
        var job = await ServingBenchmark.SubmitAsync(client);
        while (job.EndedAt is null && job.Progress?.Any(line => line.StartsWith("Binning", StringComparison.Ordinal)) != true)
        {
            await Task.Delay(50);
            job = await client.GetAsync<JobView>($"jobs/{job.Id}", default);
        }

        midway(job.State == JobState.Running ? job.Silo! : throw new InvalidOperationException($"The job ended too soon to be interrupted. {job.Error}"));
        await ServingBenchmark.FetchAsync(client, job, folder);
        return (clock.Elapsed.TotalSeconds, await File.ReadAllTextAsync(Path.Combine(folder, ModelFile.Name)));
    }
}
