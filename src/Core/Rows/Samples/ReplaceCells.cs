using Scorecards.Core.Card;

namespace Scorecards.Core.Rows;

/// <summary>
/// Has each partition code its rows on both sides of the hold-out, and then free the cells of some columns. A code is
/// at most half the size of a cell. No result depends on this, since cells are read again if they are wanted after all.
/// </summary>
/// <param name="Spent">The columns whose cells no later question is expected to read.</param>
/// <param name="Kept">The rows whose cells will still be read, or null if there are none.</param>
[GenerateSerializer, Immutable, Alias("replace-cells")]
internal sealed record ReplaceCells(Sample Development, BinScheme[] Binnings, string[] Spent, Stretches? Kept)
    : IQuestion<long>
{
    /// <summary>Counts the partitions that freed their cells.</summary>
    public long Answer(Partition rows)
    {
        // Even a partition that could not keep its cells does this. Otherwise they would fill the freed room.
        BinCodes.Keep(rows, Development, Binnings);
        BinCodes.Keep(rows, Development with { Part = SamplePart.Holdout }, Binnings);
        if (Kept?.Touches(rows) == true)
        {
            return 0;
        }

        rows.Forget(Spent);
        return 1;
    }

    public long Merge(long earlier, long later) => earlier + later;
}
