using System.Diagnostics.Metrics;

namespace Scorecards.Grains;

/// <summary>Puts a question to every partition grain, and merges the answers in partition order: on a large table, through a level of branches.</summary>
internal sealed class GrainPortfolio(string id, Task<IGrainFactory> grains, Func<int> cores, IReadOnlyList<IPartitionSource> slices, bool keepCells) : IOpenPortfolio
{
    /// <summary>The shape of the tree decides how sums round, so it depends on the data alone. It is prime, so that branches are dealt to every silo.</summary>
    public const int BranchSlices = 67;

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

        var (window, branches) = (4 * cores(), (slices.Count + BranchSlices - 1) / BranchSlices);
        var branchWindow = Math.Clamp(window / 2, 1, BranchSlices);
        var merged = branches <= 1
            ? await Gathering.MergeAsync(question, slices.Count, window, number => Grain(factory, number).AskAsync(slices[number], keepCells, question, cancellation), cancellation)
            : await Gathering.MergeAsync(question, branches, Math.Max(2, window / branchWindow), AskBranchAsync, cancellation);
        Passes.Add(1);
        IrlsPasses.Add(merged is LikelihoodSums ? 1 : 0);
        return merged;

        Task<TAnswer> AskBranchAsync(int branch) => factory.GetGrain<IBranchGrain>(branch * BranchSlices, id)
            .AskAsync([.. slices.Skip(branch * BranchSlices).Take(BranchSlices)], keepCells, branchWindow, question, cancellation);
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
}
