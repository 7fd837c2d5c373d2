namespace Scorecards.Contracts;

/// <summary>Asks a run of a large portfolio's partitions on the coordinator's behalf. Its key is the first one's number, extended by the portfolio's id.</summary>
[Alias("branch-grain")]
internal interface IBranchGrain : IGrainWithIntegerCompoundKey
{
    /// <param name="window">How many calls it may have waiting.</param>
    [Alias("ask"), ResponseTimeout("00:30:00")]
    Task<TAnswer> AskAsync<TAnswer>(IPartitionSource[] slices, bool keepCells, int window, IQuestion<TAnswer> question, CancellationToken cancellation);
}
