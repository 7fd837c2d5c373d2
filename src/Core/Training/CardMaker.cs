namespace Scorecards.Core;

/// <summary>Scales a fit to a table of points.</summary>
internal static class CardMaker
{
    public static Scorecard Make(Model model, Spec spec)
    {
        var beta = model.Fit.Estimates();

        // Spreading the intercept would change points that the user gave.
        var scaling = model.Predictors.Any(each => each.Coding == Coding.Fixed) ? spec.Scaling with { Intercept = InterceptPlacement.Base } : spec.Scaling;
        return new Scorecard(
            Scorecard.CurrentFormat,
            model.Binned.Development.Target,
            scaling,
            spec.Unseen,
            beta[0],
            Scaling.Round(scaling.BasePoints(beta[0])),
            [.. model.Predictors.Select(Characteristic)],
            DevelopmentScores: [],
            spec.Id,
            spec.Weight);

        CardCharacteristic Characteristic(Predictor predictor)
        {
            var (table, column) = (predictor.Table, predictor.Table.Binning.Column);
            var terms = model.Fit.Design.CoefficientsOf(predictor.Name).Select(j => (Term: model.Fit.Design.Terms[j - 1], Estimate: beta[j])).ToList();
            CardBin[] bins = [.. table.Binning.Bins.Select((bin, i) => new CardBin
            {
                Range = bin.Range,
                Values = bin.Values,
                Missing = bin.Missing,
                Goods = table.Counts[i].Goods,
                Bads = table.Counts[i].Bads,
                Woe = table.Woe[i],
                Logit = Logit(i),
                Points = Points(i),
            })];
            var isMarkRemarkable = column.Decimal == DecimalMark.Comma || spec.For(column.Name).Decimal is not null || model.Binned.Plan.Surveys[column.Name].Rows(Clue.HasComma) > 0;
            return new CardCharacteristic(
                column.Name,
                column.Type,
                spec.For(column.Name).Reason ?? column.Name,
                predictor.Coding,
                Logit(table.Binning.Unseen),
                Points(table.Binning.Unseen),
                bins.Sum(bin => bin.Points * (bin.Goods + bin.Bads)) / bins.Sum(bin => bin.Goods + bin.Bads),
                bins,
                column.Special.Length > 0 ? column.Special : null,
                column.Missing,
                column.Type == ColumnType.Numeric && isMarkRemarkable ? column.Decimal : null,
                column.Unit,
                predictor.Coding == Coding.Woe ? terms[0].Estimate : null,
                predictor.Coding == Coding.Raw ? terms.Find(each => each.Term.IsRaw).Estimate : null);

            double Logit(int bin) => terms.Sum(each => each.Estimate * each.Term.Values[bin]);

            // Bins that a constraint made equal must not be parted by the last bit.
            int Points(int bin) => Scaling.Round(Math.Round(scaling.PointsOf(Logit(bin), beta[0], model.Predictors.Length), 8));
        }
    }
}
