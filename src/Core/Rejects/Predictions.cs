namespace Scorecards.Core;

/// <summary>A card's pd for every row of a partition, reject or not.</summary>
/// <param name="Signature">Names this card among those of one run.</param>
[GenerateSerializer, Immutable, Alias("predictions")]
internal sealed record Predictions(Scorecard Card, ColumnReading[] Columns, string Signature)
{
    public static Predictions Of(Model model, Spec spec) =>
        new(CardMaker.Make(model, spec) with { Unseen = UnseenRule.Neutral }, model.Columns(), Guid.NewGuid().ToString("N"));

    public double[] In(Partition rows) => rows.Derive($"pd/{string.Join('\u001F', Columns.Select(column => column.Name))}", Signature, () =>
    {
        var scored = PartitionScoring.Score(Card, new Scorer(Card), Columns, rows);
        return Enumerable.Range(0, scored.Count).Select(scored.Pd).ToArray();
    });

    public Task<ScoreCounts> CountAsync(IPortfolio portfolio, Sample sample, CancellationToken cancellation) => portfolio.AskAsync(new CountScores(sample, Card, Columns), cancellation);
}
