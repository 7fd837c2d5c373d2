namespace Scorecards.Core;

/// <summary>Trains a card in each segment, joins them, and tests the whole against a single card.</summary>
internal sealed class SegmentTrainer(IPortfolio portfolio, TableSchema table, ColumnPlan plan, RunLog log)
{
    public async Task<Training> TrainAsync(Spec spec, CancellationToken cancellation)
    {
        // Given points move the intercept to the base points, and all segments share one scaling.
        var givesPoints = spec.Segments!.Characteristics.Values.SelectMany(own => own.Values).Concat(spec.Characteristics.Values).Any(column => column.Points is not null);
        spec = givesPoints ? spec with { Scaling = spec.Scaling with { Intercept = InterceptPlacement.Base } } : spec;
        var outcomes = await portfolio.AskAsync(new CountOutcomes(plan.Development), cancellation);
        SampleFindings.Report(table, spec, outcomes, log);

        var router = await Routing.FindAsync(portfolio, table, plan, spec, cancellation);
        int? unseen = spec.Segments!.Unseen is { } named ? router.Binning.IndexOf(named, "unseen") : null;
        var segments = new List<Training>();
        for (var segment = 0; segment < router.Counts.Length; segment++)
        {
            segments.Add(await TrainSegmentAsync(segment, router.Binning, outcomes.Rejects, spec, cancellation));
        }

        if (outcomes.Rejects - segments.Sum(each => each.Results.Data.Rejects) is > 0 and var stranded)
        {
            log.Warn($"Left out for being in no segment that has accepts: {Wording.Count(stranded, "reject")}. `unseen` under `segments` names the one to take them.");
        }

        log.Progress("Validating the segments together");
        var joined = new ReadCard(
            SegmentJoining.Join(router, [.. segments.Select(each => each.Card)], unseen, plan, spec),
            [router.Binning.Column, .. segments.SelectMany(each => each.Columns)]);
        CardFindings.ReportTraits(joined.Card, plan.Considered.Union([router.Name]).Except(spec.Protected), log);
        var (card, validation) = await TrainingValidation.RunAsync(portfolio, plan.Development, outcomes, joined, spec, cancellation);
        if (outcomes.Holdout.Rows - validation.Holdout?.Rows is > 0 and var unscored)
        {
            log.Warn($"Left out of the hold-out for having no score, as in a segment that development lacks: {Wording.Count(unscored, "row")}.");
        }

        // With rejects, each segment's baseline is everyone who applied.
        card = spec.Rejects is null ? card : card with
        {
            DevelopmentScores = [.. segments.SelectMany(each => each.Card.DevelopmentScores).GroupBy(count => count.Score).OrderBy(same => same.Key)
                .Select(same => new ScoreCount(same.Key, same.Sum(count => count.Goods), same.Sum(count => count.Bads)))],
        };
        var compared = await CompareAsync(joined with { Card = card }, router.Binning, segments, validation, spec, cancellation);
        var results = ResultsMaker.OfSegments(table, plan.Development, outcomes, spec, card, validation with { Verdict = [compared.Verdict, .. validation.Verdict] }, compared, log);
        return new Training(card, joined.Columns, results, WrittenSpec.OfSegments(spec, card.Target, router.Binning, [.. segments.Select(each => each.Spec)]));
    }

    private async Task<Training> TrainSegmentAsync(int segment, Binning router, long rejects, Spec spec, CancellationToken cancellation)
    {
        var (title, own) = ($"Segment {Wording.Quote(router.Bins[segment].Label())}", new RunLog(_ => { }));
        log.Progress($"{title}, {segment + 1} of {router.Bins.Length}");
        try
        {
            var within = Routing.Within(segment, router, table, plan, spec);
            var sample = within.Plan.Development;
            if (rejects > 0 && (await portfolio.AskAsync(new CountOutcomes(sample with { Rejects = sample.Rejects! with { View = RejectView.Decision } }), cancellation)).Development.BadRows == 0)
            {
                own.Note("It has no rejects, so its card is that of its accepts.");
                within.Spec = within.Spec with { Rejects = null };
            }

            var training = await Trainer.TrainCardAsync(portfolio, table, within.Plan, within.Spec, own, cancellation);
            foreach (var finding in own.Findings.Except(log.Findings).ToList())
            {
                log.Add(finding with { Message = $"{title}: {finding.Message}" });
            }

            return training;
        }
        catch (BadInputException fault)
        {
            throw new BadInputException($"{title} of {Wording.Quote(router.Name)}: {fault.Message}\nOr join this segment to another, with `groups`, `edges` or `place` under `segments`.");
        }
    }

    private async Task<SegmentResults> CompareAsync(ReadCard joined, Binning router, List<Training> segments, ValidationResults validation, Spec spec, CancellationToken cancellation)
    {
        SegmentRun[] runs = [.. segments.Select((each, s) => new SegmentRun(router.Bins[s].Label(), each.Results))];
        var unseen = joined.Card.Segments!.Unseen is { } segment ? runs[segment].Name : null;
        var (single, whyUntested) = validation.Holdout is null ? (null, "there is no hold-out.") : await TrainSingleAsync(spec, cancellation);
        if (single is null)
        {
            return SegmentResults.Of(router.Name, runs, unseen, null, whyUntested);
        }

        var holdout = plan.Development with { Part = SamplePart.Holdout };
        for (var s = 0; s < runs.Length; s++)
        {
            var counts = await portfolio.AskAsync(new CountScores(holdout with { Segment = new SegmentRows(router, s, s == joined.Card.Segments.Unseen) }, single.Card, single.Columns), cancellation);
            runs[s] = runs[s] with { SingleCardGini = counts.Gini() };
        }

        var rows = CardSample.OfLater(holdout, joined, new ReadCard(single.Card with { Unseen = UnseenRule.Neutral }, single.Columns));
        var comparison = await Comparison.OfAsync(portfolio, rows, await portfolio.AskAsync(new CountSample(rows), cancellation), validation.Holdout!.Strategy!.AtCutoff.Cutoff, cancellation);
        return SegmentResults.Of(router.Name, runs, unseen, comparison, "");
    }

    private async Task<(Training? Single, string WhyNot)> TrainSingleAsync(Spec spec, CancellationToken cancellation)
    {
        log.Progress("Training a single card to compare with");
        try
        {
            var plain = spec with { Segments = null, Validation = new ValidationSpec(), Bootstrap = 0, Folds = 0, Diagnostics = Diagnostics.Brief };
            return (await Trainer.TrainCardAsync(portfolio, table, plan, plain, new RunLog(_ => { }), cancellation), "");
        }
        catch (BadInputException fault)
        {
            return (null, $"none could be built. {fault.Message.Split('\n')[0]}");
        }
    }
}
