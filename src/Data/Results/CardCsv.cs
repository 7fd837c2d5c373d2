namespace Scorecards.Data;

/// <summary>scorecard.csv: the card, a line for each bin.</summary>
internal static class CardCsv
{
    public static void Write(Scorecard card, string path)
    {
        using var csv = new CsvWriter(File.Create(path));
        var logits = card.HasPoints() ? [] : Enumerable.Range(1, card.Classes!.Equations).Select(k => $"logit_{card.Classes.Levels[k]}");
        csv.Row(["characteristic", "bin", "lower", "upper", "points", "woe", "goods", "bads", .. card.Segments is null ? [] : new[] { "segment" }, .. logits]);
        foreach (var (segment, part) in card.Parts())
        {
            foreach (var line in Lines(part))
            {
                csv.Row([
                    line.Characteristic, line.Label, line.Bin?.Range?[0], line.Bin?.Range?[1], card.HasPoints() ? line.Points : null, line.Bin?.Woe, line.Bin?.Goods, line.Bin?.Bads,
                    .. segment is null ? [] : new[] { segment }, .. (line.Logits ?? []).Cast<object>()]);
            }
        }
    }

    private static IEnumerable<Line> Lines(Scorecard card)
    {
        if (card.Scaling.Intercept == InterceptPlacement.Base)
        {
            yield return new Line(card.HasPoints() ? "(base points)" : Design.InterceptName, null, card.BasePoints, card.HasPoints() ? null : card.Classes!.Shifts);
        }

        foreach (var each in card.Characteristics)
        {
            if (each.Slope is { } slope)
            {
                yield return new Line(each.Name, "(any number: points at zero)", card.ExactPoints(0), each.Slopes is null ? null : new double[each.Slopes.Length]);
                yield return new Line(each.Name, "(any number: points per unit)", -card.Scaling.Factor() * slope, each.Slopes);
            }

            foreach (var bin in each.Bins.Where(bin => each.Slope is null || bin.Range is null))
            {
                yield return new Line(each.Name, bin.Label(), bin.Points, bin.Logits, bin);
            }

            if (card.Unseen != UnseenRule.Refuse && Bin.UnseenLabel(each.Type, each.Bins) is { } label)
            {
                yield return new Line(each.Name, label, each.Unseen(card.Unseen).Points, each.NeutralLogits);
            }
        }
    }

    private sealed record Line(string Characteristic, string? Label, double Points, double[]? Logits, CardBin? Bin = null);
}
