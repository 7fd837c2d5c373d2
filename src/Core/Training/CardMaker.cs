namespace Scorecards.Core;

/// <summary>Scales a fit to a table of points.</summary>
internal static class CardMaker
{
    public static Scorecard Make(Fit fit, BinnedSample binned, Spec spec)
    {
        var (intercept, terms) = (fit.Point.Beta[0], fit.Design.Terms);
        var characteristics = terms.Select((term, j) => Characteristic(Array.Find(binned.Tables, table => table.Name == term.Name)!, fit.Point.Beta[j + 1]));
        return new Scorecard(
            Scorecard.CurrentFormat,
            binned.Development.Target,
            spec.Scaling,
            spec.Unseen,
            intercept,
            Scaling.Round(spec.Scaling.BasePoints(intercept)),
            [.. characteristics],
            DevelopmentScores: [],
            spec.Id,
            spec.Weight);

        CardCharacteristic Characteristic(WoeTable table, double coefficient)
        {
            var column = table.Binning.Column;
            CardBin[] bins = [.. table.Binning.Bins.Select((bin, i) => new CardBin
            {
                Range = bin.Range,
                Values = bin.Values,
                Missing = bin.Missing,
                Goods = table.Counts[i].Goods,
                Bads = table.Counts[i].Bads,
                Woe = table.Woe[i],
                Logit = coefficient * table.Woe[i],
                Points = Points(table.Woe[i]),
            })];
            var isMarkRemarkable = column.Decimal == DecimalMark.Comma || spec.For(column.Name).Decimal is not null || binned.Plan.Surveys[column.Name].Rows(Clue.HasComma) > 0;
            return new CardCharacteristic(
                column.Name,
                column.Type,
                spec.For(column.Name).Reason ?? column.Name,
                Coding.Woe,
                0,
                Points(0),
                bins.Sum(bin => bin.Points * (bin.Goods + bin.Bads)) / bins.Sum(bin => bin.Goods + bin.Bads),
                bins,
                column.Special.Length > 0 ? column.Special : null,
                column.Missing,
                column.Type == ColumnType.Numeric && isMarkRemarkable ? column.Decimal : null,
                column.Unit,
                coefficient);

            int Points(double woe) => Scaling.Round(spec.Scaling.PointsOf(coefficient * woe, intercept, terms.Length));
        }
    }
}
