using System.Diagnostics.Metrics;

namespace Scorecards.Grains;

/// <summary>Puts a question to every partition grain, and merges the answers in partition order.</summary>
internal sealed class GrainPortfolio(string id, Task<IGrainFactory> grains, Func<int> cores, IReadOnlyList<IPartitionSource> slices, bool keepCells) : IOpenPortfolio
{
    private const int MostAttempts = 60;
    private static readonly TimeSpan ReleasePatience = TimeSpan.FromSeconds(5);
    private static readonly Counter<long> Passes = Instruments.Meter.CreateCounter<long>("scorecards.passes", description: "Questions that a whole portfolio answered.");
    private static readonly Counter<long> IrlsPasses = Instruments.Meter.CreateCounter<long>("scorecards.irls.passes", description: "Passes that summed a likelihood.");
    private static readonly Counter<long> Rows = Instruments.Meter.CreateCounter<long>("scorecards.rows", description: "Rows of the tables that jobs opened.");

    private bool _wasAsked;

    public async Task<TAnswer> AskAsync<TAnswer>(IQuestion<TAnswer> question, CancellationToken cancellation)
    {
        var factory = await grains.WaitAsync(cancellation);
        Rows.Add(_wasAsked ? 0 : slices.OfType<FileSlice>().Sum(slice => (long)slice.Rows));
        _wasAsked = true;

        // Nothing bounds a grain's queue, so the caller does: enough calls to keep every core busy, and few answers waiting.
        var (window, calls, asked) = (4 * cores(), new Queue<Task<TAnswer>>(), 0);
        TAnswer merged = default!;
        for (var merging = 0; merging < slices.Count; merging++)
        {
            for (; asked < slices.Count && calls.Count < window; asked++)
            {
                calls.Enqueue(AskAsync(factory, asked, question, cancellation));
            }

            var answer = await calls.Dequeue().WaitAsync(cancellation);
            merged = merging == 0 ? answer : question.Merge(merged, answer);
        }

        Passes.Add(1);
        IrlsPasses.Add(merged is LikelihoodSums ? 1 : 0);
        return merged;
    }

    public async ValueTask DisposeAsync()
    {
        if (_wasAsked)
        {
            // A partition that cannot be reached now is collected when it has been idle for a while.
            var factory = await grains;
            var releases = Task.WhenAll(Enumerable.Range(0, slices.Count).Select(number => Grain(factory, number).ReleaseAsync()));
            await releases.WaitAsync(ReleasePatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
    }

    private IPartitionGrain Grain(IGrainFactory factory, int number) => factory.GetGrain<IPartitionGrain>(number, id);

    /// <summary>A question can be repeated, so the loss of a silo costs only the time to notice it and read the slice again.</summary>
    private async Task<TAnswer> AskAsync<TAnswer>(IGrainFactory factory, int number, IQuestion<TAnswer> question, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await Grain(factory, number).AskAsync(slices[number], keepCells, question, cancellation);
            }
            catch (Exception fault) when (fault is OrleansException or TimeoutException or OperationCanceledException && attempt < MostAttempts && !cancellation.IsCancellationRequested)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(Math.Min(250 * attempt, 1000)), cancellation);
            }
        }
    }
}
