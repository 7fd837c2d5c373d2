namespace Scorecards.Core;

/// <summary>Gathers the figures of a training run.</summary>
internal static class ResultsMaker
{
    public static string Version { get; } = typeof(ResultsMaker).Assembly.GetName().Version!.ToString(3);

    public static Results Make(TableSchema table, Model model, Spec spec, FitSummary fit, Scorecard card, ValidationResults validation, RunLog log)
    {
        var scaling = card.Scaling;
        return new Results(
            Results.CurrentFormat,
            Version,
            Data(table, model.Binned, spec),
            [.. log.Findings],
            [.. model.Binned.Plan.Considered.Select(name => Characteristic(name, model.Binned, card, model.WhyOut(name)))],
            new SelectionResults(spec.Selection.Method, spec.Selection.Criterion, model.Trail.Steps, model.Trail.Subsets),
            fit,
            new ScalingResults(
                scaling.Points, scaling.Odds, scaling.Pdo, scaling.Intercept, scaling.Factor(), scaling.Offset(),
                card.BasePoints, scaling.BasePoints(card.Intercept), card.ScoreRange()?.Lowest, card.ScoreRange()?.Highest),
            validation,
            model.Shortlist.Associations);
    }

    public static Exploration Explore(TableSchema table, BinnedSample binned, Shortlist shortlist, Spec spec, RunLog log) => new(
        Results.CurrentFormat,
        Version,
        Data(table, binned, spec),
        [.. log.Findings],
        [.. binned.Plan.Considered.Select(name => Characteristic(name, binned, null, shortlist.LeftOut.GetValueOrDefault(name)))],
        shortlist.Associations);

    private static DataResults Data(TableSchema table, BinnedSample binned, Spec spec) => new(
        table.Name,
        table.Fingerprint,
        binned.Development.Target,
        table.Rows,
        binned.Outcomes.RowsThatAre(Outcome.Good),
        binned.Outcomes.RowsThatAre(Outcome.Bad),
        binned.Outcomes.RowsThatAre(Outcome.Indeterminate),
        binned.Outcomes.RowsThatAre(Outcome.Unknown),
        binned.Development.Holdout.Describe(),
        spec.Weight);

    private static CharacteristicResults Characteristic(string name, BinnedSample binned, Scorecard? card, string? reason)
    {
        var index = Array.FindIndex(binned.Tables, each => each.Name == name);
        if (index < 0)
        {
            return new CharacteristicResults(name, 0, 0, Selected: false, [], reason);
        }

        var (table, holdout) = (binned.Tables[index], binned.HoldoutCounts[index]);
        var inCard = card?.Characteristics.FirstOrDefault(each => each.Name == name);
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
            ExactPoints = inCard is null ? null : card!.ExactPoints(inCard.Bins[i].Logit),
            Neutral = table.Neutral[i],
            Smoothed = !table.Neutral[i] && WeightOfEvidence.IsSmoothed(table.Counts[i]),
            HoldoutGoods = holdout[i].Goods,
            HoldoutBads = holdout[i].Bads,
        });
        return new CharacteristicResults(
            name,
            table.Iv,
            table.Gini(),
            reason is null,
            [.. bins],
            reason,
            table.Binning.Column.Type,
            table.ObservedTrend(),
            card is null or { Unseen: UnseenRule.Refuse } ? null : inCard?.Unseen(card.Unseen).Points,
            binned.Bivariates[index],
            inCard?.Coding,
            inCard?.Slope is { } slope ? new RawPoints(card!.ExactPoints(0), -card.Scaling.Factor() * slope) : null,
            inCard is null ? null : CardFindings.Reversal(inCard) is null);
    }
}
