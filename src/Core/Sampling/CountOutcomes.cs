namespace Scorecards.Core;

/// <param name="Rows">Rows of the whole table, indexed by <see cref="Outcome"/>.</param>
[GenerateSerializer, Immutable, Alias("outcome-counts")]
internal sealed record OutcomeCounts(long[] Rows, Tally Development, Tally Holdout)
{
    public long RowsThatAre(Outcome outcome) => Rows[(int)outcome];
}

/// <summary>Accounts for every row of the table.</summary>
[GenerateSerializer, Immutable, Alias("count-outcomes")]
internal sealed record CountOutcomes(Sample Sample) : IQuestion<OutcomeCounts>
{
    public OutcomeCounts Answer(Partition rows)
    {
        rows.Load(Sample.Columns());
        var counts = new long[Enum.GetValues<Outcome>().Length];
        foreach (var (outcome, frequency) in Sample.Target.Outcomes(rows).Zip(rows[Sample.Target.Column].Frequencies()))
        {
            counts[(int)outcome] += frequency;
        }

        return new OutcomeCounts(counts, Total(SamplePart.Development), Total(SamplePart.Holdout));

        Tally Total(SamplePart part) => Tally.Sum((Sample with { Part = part }).In(rows).ByText(rows[Sample.Target.Column]));
    }

    public OutcomeCounts Merge(OutcomeCounts earlier, OutcomeCounts later) =>
        new([.. earlier.Rows.Zip(later.Rows, (first, second) => first + second)], earlier.Development + later.Development, earlier.Holdout + later.Holdout);
}
