namespace Scorecards.Core;

/// <param name="IsOutOfTime">Whether the hold-out is the rows from a date on.</param>
/// <param name="Cutoff">As stored in the card.</param>
internal sealed record ValidationResults(
    SampleValidation Development,
    SampleValidation? Holdout,
    bool IsOutOfTime,
    bool HasSamplingWeights,
    Judgement[] Verdict,
    string? Purpose,
    CardCutoff? Cutoff,
    ReasonBaseline[] Reasons,
    ManualChange[] ManualChanges);

internal sealed record ReasonBaseline(string Name, string Reason, double BaselinePoints);

/// <summary>A kind of choice that the spec took from the program.</summary>
internal sealed record ManualChange(string Kind, string[] Columns);

/// <summary>Validates a new card on the samples of its training run.</summary>
internal static class TrainingValidation
{
    /// <returns>The card with what validation adds to it, and the figures.</returns>
    public static async Task<(Scorecard Card, ValidationResults Results)> RunAsync(
        IPortfolio portfolio, TableSchema table, BinnedSample binned, Fit fit, Scorecard card, Spec spec, RunLog log, CancellationToken cancellation)
    {
        card = await CountSpellings.AddAsync(portfolio, card, cancellation) with
        {
            WeightKind = binned.Development.IsWeighted ? spec.WeightKind : null,
            EffectiveRows = binned.Development.IsWeighted && spec.WeightKind == WeightKind.Sampling ? binned.Outcomes.EffectiveRows() : null,
            Profit = spec.Validation.Profit,
            Protected = spec.Protected.Length > 0 ? spec.Protected : null,
        };
        var model = new ReadCard(card, [.. card.Characteristics.Select(each => binned.Tables.Single(woe => woe.Name == each.Name).Binning.Column)]);
        var (developmentRows, holdoutRows) = (CardSample.OfTraining(binned.Development, model), CardSample.OfTraining(binned.Holdout, model));
        var counts = await portfolio.AskAsync(new CountSample(developmentRows), cancellation);

        var scores = ScoreCount.Of(counts.Scores.ByScore);
        var cutoff = spec.Validation.Cutoff is { } rule ? await SumPoints.CutoffAsync(portfolio, developmentRows, scores, Strategy.Choose(rule, scores, card.Profit), cancellation) : null;
        card = card with { DevelopmentScores = scores, Grades = spec.Validation.Grades ?? GradeScale.Bands(scores), Cutoff = cutoff };

        var validator = new Validator(portfolio, card, cutoff?.Score, [.. spec.Protected.Select(name => ColumnReading.Levels(name, spec.For(name).Missing))], spec.Id);
        var (development, baseline) = (await validator.JudgeAsync(developmentRows, counts, isFitted: true, cancellation))!.Value;
        card = card with { Baseline = baseline };

        var holdoutCounts = await portfolio.AskAsync(new CountSample(holdoutRows), cancellation);
        var holdout = (await (validator with { Card = card }).JudgeAsync(holdoutRows, holdoutCounts, isFitted: false, cancellation))?.Figures;
        var isOutOfTime = binned.Development.Holdout is DateHoldout;
        var verdict = Assessment.OfTraining(development, holdout, isOutOfTime ? "the out-of-time sample" : "the hold-out");
        ReasonBaseline[] reasons = [.. card.Characteristics.Select((each, j) => new ReasonBaseline(each.Name, each.Reason, card.BaselinePoints(j)))];
        return (card, new ValidationResults(development, holdout, isOutOfTime, card.HasSamplingWeights(), verdict, spec.Validation.Purpose, cutoff, reasons, ManualChanges(spec, card)));
    }

    private static ManualChange[] ManualChanges(Spec spec, Scorecard card) => [.. new ManualChange[]
    {
        new("Only these were offered", spec.Include ?? []),
        new("Excluded", spec.Exclude),
        new("Protected, so kept out", spec.Protected),
        new("Forced in", spec.Selection.Force),
        new("Bins given", [.. spec.Characteristics.Where(pair => pair.Value.GivesBins).Select(pair => pair.Key)]),
        new("Trend given", [.. spec.Characteristics.Where(pair => pair.Value.Trend is not null).Select(pair => pair.Key)]),
        new("Points given", [.. card.Characteristics.Where(each => each.Coding == Coding.Fixed).Select(each => each.Name)]),
    }.Where(change => change.Columns.Length > 0)];
}
