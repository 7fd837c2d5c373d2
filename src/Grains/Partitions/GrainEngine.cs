namespace Scorecards.Grains;

/// <summary>The product's one engine: portfolios whose partitions are grains.</summary>
/// <param name="grains">May still be starting; only the first question waits for it.</param>
/// <param name="cores">How many cores the cluster has now.</param>
/// <param name="owner">The attempt at a job that uses it, if any.</param>
internal sealed class GrainEngine(Task<IGrainFactory> grains, Func<int> cores, string owner = "") : IEngine
{
    public IOpenPortfolio Open(IReadOnlyList<IPartitionSource> slices, bool keepCells) =>
        new GrainPortfolio(HeldPartitions.NewPortfolioId(owner), grains, cores, slices, keepCells);
}
