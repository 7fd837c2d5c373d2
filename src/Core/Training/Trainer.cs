namespace Scorecards.Core;

/// <param name="Spec">With every choice written out, bins too.</param>
internal sealed record Training(Scorecard Card, Results Results, Spec Spec);

/// <summary>From a table to a scorecard: survey, bin, screen, select, fit, scale, validate.</summary>
internal static class Trainer
{
    public static async Task<Training> TrainAsync(IPortfolio portfolio, TableSchema table, Spec spec, RunLog log, CancellationToken cancellation)
    {
        spec = spec.BoundTo(table);
        var model = await Modelling.FitAsync(portfolio, table, await BinAsync(portfolio, table, spec, log, cancellation), spec, log, cancellation);
        var (binned, fit, card) = (model.Binned, model.Fit, CardMaker.Make(model, spec));
        CardFindings.Report(card, binned.Plan.Considered.Except(spec.Protected), log);

        var total = binned.Outcomes.Development;
        var summary = FitSummary.Of(fit, await LikelihoodPoint.AtAsync(portfolio, fit.Design, fit.Design.NullModel(total), cancellation), total) with { Ridge = model.Ridge };
        summary = await new Refits(portfolio, model, spec).AddToAsync(summary, cancellation);
        if (spec.Bootstrap > 0)
        {
            log.Progress($"Bootstrapping {Wording.Count(spec.Bootstrap, "replicate")}");
            summary = summary with { Bootstrap = await Bootstrap.RunAsync(portfolio, fit, total, spec, log, cancellation) };
        }

        log.Progress("Validating");
        (card, var validation) = await TrainingValidation.RunAsync(portfolio, table, binned, fit, card, spec, log, cancellation);
        var outOfFold = spec.Folds > 0 ? await OutOfFold.MeasureAsync(portfolio, table, binned.Plan, spec, log, cancellation) : null;

        var results = ResultsMaker.Make(table, model, spec, summary, card, validation, log) with { OutOfFold = outOfFold };
        return new Training(card, results, WrittenSpec.Of(spec with { Ridge = spec.Ridge with { Penalty = model.Ridge?.Penalty ?? spec.Ridge.Penalty } }, binned));
    }

    /// <summary>Stops before selection, with what a modeller looks at first.</summary>
    public static async Task<(Exploration Results, Spec Spec)> ExploreAsync(IPortfolio portfolio, TableSchema table, Spec spec, RunLog log, CancellationToken cancellation)
    {
        spec = spec.BoundTo(table);
        var binned = await BinAsync(portfolio, table, spec, log, cancellation);
        var shortlist = await Shortlist.MakeAsync(portfolio, table, binned, spec with { Clustering = spec.Clustering ?? Spec.DefaultClustering(ClusterComponent.Principal) }, log, cancellation);
        foreach (var column in binned.Plan.Considered.Except(spec.Protected))
        {
            ProtectedTraits.Warn(column, isInCard: false, log);
        }

        return (ResultsMaker.Explore(table, binned, shortlist, spec, log), WrittenSpec.Of(spec, binned));
    }

    private static async Task<BinnedSample> BinAsync(IPortfolio portfolio, TableSchema table, Spec spec, RunLog log, CancellationToken cancellation)
    {
        log.Progress($"Reading {Wording.Count(table.Rows, "row")} of {Wording.Count(table.Columns.Length, "column")}");
        var plan = await ColumnPlan.MakeAsync(portfolio, table, spec, log, cancellation);
        log.Progress($"Binning {Wording.Count(plan.Candidates.Length, "characteristic")}");
        return await BinnedSample.MakeAsync(portfolio, table, plan, spec, log, cancellation);
    }
}
