namespace Scorecards.Core;

/// <summary>Finds what is wrong with a card that came from outside, before it scores anyone.</summary>
internal static class CardCheck
{
    /// <summary>The first fault, or null for a sound card.</summary>
    public static string? Fault(Scorecard card)
    {
        if (card.Characteristics.Length == 0 || card.Characteristics.Any(each => each is null || each.Bins.Any(bin => bin is null)) || card.DevelopmentScores.Contains(null))
        {
            return "it has no characteristics, or an empty entry in a list";
        }

        if (!(card.Scaling.Odds > 0 && card.Scaling.Pdo > 0 && double.IsFinite(card.Scaling.ScoreOf(card.Intercept))))
        {
            return "its scaling needs positive `odds` and `pdo`";
        }

        if (card.Characteristics.GroupBy(each => TextKey.OfName(each.Name)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            return $"the characteristic {Wording.Quote(twice.First().Name)} occurs twice";
        }

        return !IsRounded(card.BasePoints, card.Scaling.BasePoints(card.Intercept))
            ? "its base points do not follow from its intercept and scaling"
            : card.Characteristics.Select(each => (BinsFault(each) ?? PointsFault(card, each)) is { } fault ? $"in {Wording.Quote(each.Name)}, {fault}" : null)
                .FirstOrDefault(fault => fault is not null) ?? PolicyFault(card);
    }

    private static string? PolicyFault(Scorecard card) =>
        card.Cutoff is { } cutoff && (cutoff.BaselinePoints.Length != card.Characteristics.Length || card.BasePoints + cutoff.BaselinePoints.Sum() < cutoff.Score - 1e-6)
            ? "the baseline of its cut-off does not reach the cut-off, so a refusal could lack a reason; `scorecard cutoff` sets both"
        : card.Baseline is { } baseline && (baseline.Logits.Length == 0 || baseline.Logits.Length != baseline.Weights.Length || baseline.Weights.Any(weight => weight <= 0))
            ? "its baseline needs a positive weight for each logit"
        : card.Protected?.Contains(null) == true || card.Calibrations?.Contains(null) == true || card.Characteristics.Any(each => each.Spellings?.Contains(null) == true)
            ? "it has an empty entry in a list"
        : card.Grades?.Fault();

    private static string? BinsFault(CardCharacteristic characteristic)
    {
        var bins = characteristic.Bins;
        var ranges = bins.Select(bin => bin.Range).OfType<double?[]>().ToList();
        var values = bins.SelectMany(bin => bin.Values ?? []).ToList();
        if (bins.Length is 0 or > Binning.MostBins || values.Concat(characteristic.Special ?? []).Concat(characteristic.Missing ?? []).Contains(null))
        {
            return $"there must be 1 to {Binning.MostBins} bins, and no value may be null";
        }

        if (characteristic.Type == ColumnType.Numeric ? !CoverEveryNumber(ranges) : ranges.Count > 0)
        {
            return "the ranges of a numeric characteristic must cover every number once, in order, and a categorical one has none";
        }

        var keys = values.Select(TextKey.OfLevel).ToList();
        var special = (characteristic.Special ?? []).Select(TextKey.OfLevel).ToList();
        return keys.Distinct().Count() < keys.Count || bins.Count(bin => bin.Missing) > 1 ? "a value is in two bins"
            : special.Except(keys).Any() || (characteristic.Type == ColumnType.Numeric && keys.Except(special).Any()) ? "the special codes and their bins differ"
            : null;
    }

    private static bool CoverEveryNumber(List<double?[]> ranges) =>
        ranges.TrueForAll(range => range.Length == 2 && !(range[0] >= range[1]))
        && ranges is [[null, _], ..] and [.., [_, null]]
        && ranges.Zip(ranges.Skip(1)).All(pair => pair.First[1] is { } edge && edge == pair.Second[0]);

    private static string? PointsFault(Scorecard card, CardCharacteristic characteristic)
    {
        var wrong = characteristic.Bins.FirstOrDefault(bin => !IsRounded(bin.Points, card.ExactPoints(bin.Logit))
            || Math.Abs(bin.Logit - (characteristic.Coefficient * bin.Woe ?? bin.Logit)) > 1e-9);
        return wrong is not null ? $"the points of the bin {Wording.Quote(wrong.Label())} do not follow from its logit and WOE, so score and pd would disagree"
            : !IsRounded(characteristic.NeutralPoints, card.ExactPoints(characteristic.NeutralLogit)) ? "the neutral points do not follow from the scaling"
            : characteristic.Slope is not null != (characteristic is { Coding: Coding.Raw, Type: ColumnType.Numeric }) ? "a `slope` belongs to a raw, numeric characteristic"
            : null;
    }

    private static bool IsRounded(int points, double exact) => Math.Abs(points - exact) <= 0.5 + 1e-6;
}
