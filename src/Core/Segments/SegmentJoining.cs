namespace Scorecards.Core;

/// <summary>Makes one <see cref="SegmentedCard"/> of the segments' cards.</summary>
internal static class SegmentJoining
{
    /// <param name="cards">By segment, all on one scaling.</param>
    public static Scorecard Join(WoeTable router, Scorecard[] cards, int? unseen, ColumnPlan plan, Spec spec)
    {
        var column = router.Binning.Column;
        CardBin[] bins = [.. cards.Select((card, s) => CardBin.Of(router.Binning.Bins[s], Total(card), router.Woe[s], card.Intercept, card.BasePoints))];
        var fallback = unseen is { } segment ? bins[segment] : null;
        var routing = new CardCharacteristic(
            column.Name, column.Type, column.Name, Coding.Reference, fallback?.Logit ?? 0, fallback?.Points ?? 0, CardBin.AveragePoints(bins), bins,
            column.Special.Length > 0 ? column.Special : null, column.Missing, CardMaker.MarkOf(column, plan, spec), column.Unit, Spellings: CardMaker.OddMissing(column, plan));
        var first = cards[0];
        return new Scorecard(
            first.FormatVersion, first.Target, first.Scaling, first.Unseen, Intercept: 0, BasePoints: 0,
            [routing, .. cards.SelectMany((card, s) => card.Characteristics.Select(each => each with { Segment = s }))],
            DevelopmentScores: [], first.Id, first.Weight, Segments: new Segmentation(unseen));

        static Tally Total(Scorecard card) => Tally.Sum(card.DevelopmentScores.Select(count => count.ToTally()));
    }
}
