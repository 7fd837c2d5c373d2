namespace Scorecards.Grains;

[SpreadPlacement, GrainType("partition")]
internal sealed class PartitionGrain(Workers workers, MemoryBudget budget) : Grain, IPartitionGrain, IDisposable
{
    private Partition? _partition;

    public Task<TAnswer> AskAsync<TAnswer>(IPartitionSource slice, bool keepCells, IQuestion<TAnswer> question, CancellationToken cancellation)
    {
        var partition = keepCells ? _partition ??= new Partition(slice, budget) : new Partition(slice, MemoryBudget.None);
        return workers.RunAsync(() => partition.Ask(question), cancellation);
    }

    public Task ReleaseAsync()
    {
        Dispose();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        _partition?.Dispose();
        _partition = null;
    }
}
