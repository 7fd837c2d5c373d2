using System.Globalization;
using Scorecards.Bench;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var benchmarks = new Dictionary<string, Func<string[], Task>>
{
    ["speed"] = SpeedBenchmark.RunAsync,
    ["accuracy"] = AccuracyBenchmark.RunAsync,
};

if (!benchmarks.TryGetValue(args.FirstOrDefault("speed"), out var benchmark))
{
    await Console.Error.WriteLineAsync($"Choose a benchmark: {string.Join(", ", benchmarks.Keys)}. docs/performance.md describes them.");
    return 2;
}

await benchmark([.. args.Skip(1)]);
return 0;
