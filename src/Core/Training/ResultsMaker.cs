namespace Scorecards.Core;

/// <summary>Gathers the figures of a training run.</summary>
internal static class ResultsMaker
{
    public static string Version { get; } = typeof(ResultsMaker).Assembly.GetName().Version!.ToString(3);

    public static Results Make(
        TableSchema table, BinnedSample binned, Spec spec, SelectionTrail trail, FitSummary fit, Scorecard card, ValidationResults validation, RunLog log)
    {
        var (outcomes, scaling) = (binned.Outcomes, card.Scaling);
        return new Results(
            Results.CurrentFormat,
            Version,
            new DataResults(
                table.Name,
                table.Fingerprint,
                card.Target,
                table.Rows,
                outcomes.RowsThatAre(Outcome.Good),
                outcomes.RowsThatAre(Outcome.Bad),
                outcomes.RowsThatAre(Outcome.Indeterminate),
                outcomes.RowsThatAre(Outcome.Unknown),
                binned.Development.Holdout.Describe(),
                spec.Weight),
            [.. log.Findings],
            [.. binned.Plan.Considered.Select(name => Characteristic(name, binned, card, binned.LeftOut.GetValueOrDefault(name) ?? trail.Reasons.GetValueOrDefault(name)))],
            new SelectionResults(spec.Selection.Method, spec.Selection.Criterion, trail.Steps),
            fit,
            new ScalingResults(
                scaling.Points, scaling.Odds, scaling.Pdo, scaling.Intercept, scaling.Factor(), scaling.Offset(),
                card.BasePoints, scaling.BasePoints(card.Intercept), card.ScoreRange()?.Lowest, card.ScoreRange()?.Highest),
            validation);
    }

    private static CharacteristicResults Characteristic(string name, BinnedSample binned, Scorecard card, string? reason)
    {
        var index = Array.FindIndex(binned.Tables, each => each.Name == name);
        if (index < 0)
        {
            return new CharacteristicResults(name, 0, 0, Selected: false, [], reason);
        }

        var (table, holdout) = (binned.Tables[index], binned.HoldoutCounts[index]);
        var inCard = Array.Find(card.Characteristics, each => each.Name == name);
        var bins = table.Binning.Bins.Select((bin, i) => new BinResults
        {
            Range = bin.Range,
            Values = bin.Values,
            Missing = bin.Missing,
            Rows = table.Counts[i].Rows,
            Goods = table.Counts[i].Goods,
            Bads = table.Counts[i].Bads,
            Woe = table.Woe[i],
            Iv = table.Information[i],
            Points = inCard?.Bins[i].Points,
            ExactPoints = inCard is null ? null : card.ExactPoints(inCard.Bins[i].Logit),
            Neutral = table.Neutral[i],
            Smoothed = !table.Neutral[i] && WeightOfEvidence.IsSmoothed(table.Counts[i]),
            HoldoutGoods = holdout[i].Goods,
            HoldoutBads = holdout[i].Bads,
        });
        return new CharacteristicResults(
            name,
            table.Iv,
            table.Gini(),
            inCard is not null,
            [.. bins],
            inCard is null ? reason : null,
            table.Binning.Column.Type,
            table.ObservedTrend(),
            card.Unseen == UnseenRule.Refuse ? null : inCard?.Unseen(card.Unseen).Points);
    }
}
