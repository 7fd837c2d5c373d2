namespace Scorecards.Core;

/// <summary>Marks a card whose first characteristic routes: its bins are the segments, each with that segment's intercept and base points.</summary>
/// <param name="Unseen">The segment that takes a value which no bin holds; null if such a row gets no score.</param>
[GenerateSerializer, Immutable, Alias("segmentation")]
internal sealed record Segmentation(int? Unseen = null);

/// <summary>
/// Several cards as one. Each characteristic names its segment and adds nothing to the rows of others,
/// so scoring, validation and monitoring treat the whole as they do any card.
/// </summary>
internal static class SegmentedCard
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

    /// <summary>Each segment's own card; for a card without segments, itself.</summary>
    public static (string? Segment, Scorecard Card)[] Parts(this Scorecard card) => card.Segments is null
        ? [(null, card)]
        : [.. card.Characteristics[0].Bins.Select((bin, s) => ((string?)bin.Label(), card with
        {
            Intercept = card.Intercept + bin.Logit,
            BasePoints = bin.Points,
            Characteristics = [.. card.Characteristics.Where(each => each.Segment == s).Select(each => each with { Segment = null })],
            Cutoff = card.Cutoff is { } cutoff ? cutoff with { BaselinePoints = [.. cutoff.BaselinePoints.Where((_, j) => card.Characteristics.ElementAtOrDefault(j)?.Segment == s)] } : null,
            Segments = null,
        }))];

    public static bool IsRouter(this Scorecard card, int characteristic) => card.Segments is not null && characteristic == 0;

    /// <summary>What becomes of a value that no bin holds. The router's neutral line is that of the segment which takes such rows.</summary>
    public static UnseenRule RuleFor(this Scorecard card, int characteristic) =>
        !card.IsRouter(characteristic) ? card.Unseen : card.Segments!.Unseen is null ? UnseenRule.Refuse : UnseenRule.Neutral;

    /// <summary>A name that no other characteristic of the card has.</summary>
    public static string Title(this Scorecard card, int characteristic) => card.Characteristics[characteristic] is { Segment: { } segment } each
        ? $"{each.Name} ({card.Characteristics[0].Name}: {card.Characteristics[0].Bins[segment].Label()})"
        : card.Characteristics[characteristic].Name;
}
