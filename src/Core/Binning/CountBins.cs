namespace Scorecards.Core;

/// <summary>Goods and bads in each bin of each characteristic, and last in none of them.</summary>
[GenerateSerializer, Immutable, Alias("count-bins")]
internal sealed record CountBins(Sample Sample, Binning[] Binnings) : IQuestion<Tally[][]>
{
    public Tally[][] Answer(Partition rows)
    {
        var codes = BinCodes.Of(rows, Sample, Binnings);
        var sample = Sample.In(rows);
        return [.. Binnings.Select((binning, index) => sample.ByBin(codes[index], binning.Unseen + 1))];
    }

    public Tally[][] Merge(Tally[][] earlier, Tally[][] later) => [.. earlier.Zip(later, Tally.Add)];
}
