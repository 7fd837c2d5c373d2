using System.Diagnostics.Metrics;

namespace Scorecards.Grains;

/// <summary>
/// Puts a question to every partition grain, and merges the answers in partition order. On a large table it does so
/// through a level of branches.
/// </summary>
internal sealed class GrainPortfolio(
    string id,
    Task<IGrainFactory> grains,
    Func<int> silos,
    IReadOnlyList<IPartitionSource> slices,
    bool keepCells,
    PassPlan? plan,
    RunLog? log
) : IOpenPortfolio
{
    // These keep enough calls open that a silo has its next work while its last answer travels.
    private const int PartitionsPerCore = 4;
    private const int LeastCallsPerSilo = 3;
    private const int BranchCallsPerCore = 2;

    /// <summary>Answers merge in order, so a silo needs these calls in hand to work on while another pauses.</summary>
    private const int CallsAheadPerOtherSilo = 12;

    private static readonly TimeSpan ReleasePatience = TimeSpan.FromSeconds(5);
    private static readonly Counter<long> Passes = Instruments.Meter.CreateCounter<long>(
        "scorecards.passes",
        description: "Questions that a whole portfolio answered."
    );
    private static readonly Counter<long> IrlsPasses = Instruments.Meter.CreateCounter<long>(
        "scorecards.irls.passes",
        description: "Passes that summed a likelihood."
    );
    private static readonly Counter<long> Rows = Instruments.Meter.CreateCounter<long>(
        "scorecards.rows",
        description: "Rows of the tables that jobs opened."
    );

    private readonly MergeTree _tree = new(slices.Count);
    private readonly Gathering _gathering = new(TimeProvider.System);
    private bool _wasAsked;

    public async Task<TAnswer> AskAsync<TAnswer>(IQuestion<TAnswer> question, CancellationToken cancellation)
    {
        var factory = await grains.WaitAsync(cancellation);
        if (!_wasAsked)
        {
            Rows.Add(slices.OfType<FileSlice>().Sum(slice => (long)slice.Rows));
            _wasAsked = true;
        }

        var length = _tree.BranchLength;
        var callsPerSilo = Math.Max(LeastCallsPerSilo, PartitionsPerCore * Environment.ProcessorCount / length);
        var inBranch = length == 1 ? 0 : Math.Min(length, BranchCallsPerCore * Environment.ProcessorCount);
        var calls = callsPerSilo + ((silos() - 1) * Math.Max(callsPerSilo, CallsAheadPerOtherSilo));
        var full = new Window(Math.Clamp(_tree.Branches, 1, calls), inBranch);
        var kind = question.GetType();
        plan?.Begin(kind, full);
        var pace = log?.Begin("This pass over the rows");
        var merged = await _gathering.MergeAsync(
            question,
            _tree.Branches,
            () => Fitting().Calls,
            length == 1 ? AskPartitionAsync : AskBranchAsync,
            WhenMerged,
            cancellation
        );
        Passes.Add(1);
        IrlsPasses.Add(merged is LikelihoodSums ? 1 : 0);
        return merged;

        void WhenMerged(TAnswer answer, int merges)
        {
            plan?.Merged(kind, full, answer, merges);
            pace?.Reach((double)merges / _tree.Branches);
        }

        Window Fitting() => plan?.Fitting(kind, full) ?? full;

        Task<TAnswer> AskPartitionAsync(int number) =>
            _gathering.WatchAsync(Grain(factory, number), partition =>
                partition.AskAsync(slices[number], keepCells, question, cancellation)
            );

        Task<TAnswer> AskBranchAsync(int number)
        {
            var first = number * length;
            IPartitionSource[] own = [.. slices.Skip(first).Take(length)];
            var branch = factory.GetGrain<IBranchGrain>(_tree.KeyOf(first), id);
            return _gathering.WatchAsync(branch, grain =>
                grain.AskAsync(own, keepCells, question, Fitting().InBranch, cancellation)
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (!_wasAsked)
        {
            return;
        }

        var factory = await grains;
        var releases = Enumerable.Range(0, slices.Count).Select(number => Grain(factory, number).ReleaseAsync());

        // A failure is ignored, because a partition that cannot be reached is collected once it has long been idle.
        await Task.WhenAll(releases)
            .WaitAsync(ReleasePatience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    private IPartitionGrain Grain(IGrainFactory factory, int number) =>
        factory.GetGrain<IPartitionGrain>(_tree.KeyOf(number), id);
}
