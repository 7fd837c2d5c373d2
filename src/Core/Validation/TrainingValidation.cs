namespace Scorecards.Core;

/// <param name="IsOutOfTime">Whether the hold-out is the rows from a date on.</param>
/// <param name="OutOfTime">The rows from a date on, where there is a random hold-out too.</param>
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
    ManualChange[] ManualChanges,
    SampleValidation? OutOfTime = null);

internal sealed record ReasonBaseline(string Name, string Reason, double BaselinePoints);

/// <summary>A kind of choice that the spec took from the program.</summary>
internal sealed record ManualChange(string Kind, string[] Columns);

/// <summary>Validates a new card on the samples of its training run.</summary>
internal static class TrainingValidation
{
    /// <returns>The card with what validation adds to it, and the figures.</returns>
    public static async Task<(Scorecard Card, ValidationResults Results)> RunAsync(
        IPortfolio portfolio, Sample sample, OutcomeCounts outcomes, ReadCard model, Spec spec, CancellationToken cancellation)
    {
        var card = await CountSpellings.AddAsync(portfolio, model.Card, cancellation) with
        {
            WeightKind = sample.IsWeighted ? spec.WeightKind : null,
            EffectiveRows = sample.IsWeighted && spec.WeightKind == WeightKind.Sampling ? outcomes.EffectiveRows() : null,
            Profit = spec.Validation.Profit,
            Protected = spec.Protected.Length > 0 ? spec.Protected : null,
        };
        model = model with { Card = card };
        var developmentRows = CardSample.OfTraining(sample, model);
        var counts = await portfolio.AskAsync(new CountSample(developmentRows), cancellation);

        var scores = counts.Scores.ByScore.AsScores();
        var cutoff = spec.Validation.Cutoff is { } rule ? await SumPoints.CutoffAsync(portfolio, developmentRows, scores, Strategy.Choose(rule, scores, card.Profit), cancellation) : null;
        card = card with { DevelopmentScores = scores, Grades = spec.Validation.Grades ?? GradeScale.Bands(scores), Cutoff = cutoff };

        var validator = new Validator(portfolio, card, cutoff?.Score, [.. spec.Protected.Select(name => ColumnReading.Levels(name, spec.For(name).Missing))], spec.Id);
        var (development, baseline) = (await validator.JudgeAsync(developmentRows, counts, isFitted: true, cancellation))!.Value;
        card = card with { Baseline = baseline };

        var holdout = await JudgeAsync(sample with { Part = SamplePart.Holdout });
        var outOfTime = sample.OutOfTime() is { } later ? await JudgeAsync(later) : null;
        var isOutOfTime = sample.Holdout is DateHoldout;
        Judgement[] verdict =
        [
            .. Assessment.OfTraining(development, holdout, isOutOfTime ? "the out-of-time sample" : "the hold-out", outcomes.Holdout.Rows),
            .. sample.OutOfTime() is null ? [] : Assessment.OfOutOfTime(outOfTime),
        ];
        ReasonBaseline[] reasons = [.. card.Characteristics.Select((each, j) => new ReasonBaseline(card.Title(j), each.Reason, card.BaselinePoints(j))).Where((_, j) => card.HasPoints() && !card.IsRouter(j))];
        return (card, new ValidationResults(development, holdout, isOutOfTime, card.HasSamplingWeights(), verdict, spec.Validation.Purpose, cutoff, reasons, ManualChanges(spec, card), outOfTime));

        async Task<SampleValidation?> JudgeAsync(Sample kept)
        {
            var rows = CardSample.OfTraining(kept, model);
            return (await (validator with { Card = card }).JudgeAsync(rows, await portfolio.AskAsync(new CountSample(rows), cancellation), isFitted: false, cancellation))?.Figures;
        }
    }

    private static ManualChange[] ManualChanges(Spec spec, Scorecard card) => [.. new ManualChange[]
    {
        new("Only these were offered", spec.Include ?? []),
        new("Excluded", spec.Exclude),
        new("Protected, so kept out", spec.Protected),
        new("Forced in", spec.Selection.Force),
        new("Bins given", [.. spec.Characteristics.Concat(spec.Segments?.Characteristics.Values.SelectMany(own => own) ?? []).Where(pair => pair.Value.GivesBins).Select(pair => pair.Key).Distinct()]),
        new("Trend given", [.. spec.Characteristics.Where(pair => pair.Value.Trend is not null).Select(pair => pair.Key)]),
        new("Points given", [.. card.Characteristics.Where(each => each.Coding == Coding.Fixed).Select(each => each.Name).Distinct()]),
    }.Where(change => change.Columns.Length > 0)];
}
