namespace Scorecards.Core;

/// <param name="Spec">With every choice written out, bins too.</param>
internal sealed record Training(Scorecard Card, Results Results, Spec Spec);

/// <summary>From a table to a scorecard: survey, bin, screen, select, fit, scale, validate.</summary>
internal static class Trainer
{
    /// <summary>X'VX grows with the square of this.</summary>
    private const int MostCandidates = 2000;

    public static async Task<Training> TrainAsync(IPortfolio portfolio, TableSchema table, Spec spec, RunLog log, CancellationToken cancellation)
    {
        spec = spec.BoundTo(table);
        log.Progress($"Reading {Wording.Count(table.Rows, "row")} of {Wording.Count(table.Columns.Length, "column")}");
        var plan = await ColumnPlan.MakeAsync(portfolio, table, spec, log, cancellation);

        log.Progress($"Binning {Wording.Count(plan.Candidates.Length, "characteristic")}");
        var binned = await BinnedSample.MakeAsync(portfolio, table, plan, spec, log, cancellation);

        var (trail, fit) = await SelectAndFitAsync(portfolio, table, binned, spec, log, cancellation);
        var card = CardMaker.Make(fit, binned, spec);
        CardFindings.Report(card, plan.Considered, log);

        log.Progress("Validating");
        (card, var validation) = await TrainingValidation.RunAsync(portfolio, table, binned, fit, card, spec, log, cancellation);

        var results = ResultsMaker.Make(table, binned, spec, trail, FitSummary.Of(fit, binned.Outcomes.Development), card, validation, log);
        return new Training(card, results, WrittenOut(spec, binned));
    }

    private static async Task<(SelectionTrail Trail, Fit Fit)> SelectAndFitAsync(
        IPortfolio portfolio, TableSchema table, BinnedSample binned, Spec spec, RunLog log, CancellationToken cancellation)
    {
        var all = new Design(binned.Development, [.. binned.Tables.Where(woe => !binned.LeftOut.ContainsKey(woe.Name)).Select(Term.Woe)]);
        if (spec.Selection.Force.FirstOrDefault(binned.LeftOut.ContainsKey) is { } lost)
        {
            throw new BadInputException($"Column {Wording.Quote(lost)} is under `force` but cannot be used ({binned.LeftOut[lost]}).");
        }

        if (all.Terms.Length > MostCandidates)
        {
            throw new BadInputException($"{table.Name}: {all.Terms.Length:N0} characteristics pass screening, and the limit is {MostCandidates:N0}.\nRaise `minIv`, or exclude some.");
        }

        log.Progress($"Selecting among {Wording.Count(all.Terms.Length, "candidate")}");
        int[] forced = [.. Enumerable.Range(1, all.Terms.Length).Where(j => spec.Selection.Force.Contains(all.NameOf(j)))];
        var keepSigns = spec.Screening is not null || spec.Selection.Method != SelectionMethod.None;
        var trail = await new Stepwise(portfolio, all, forced, log).SelectAsync(spec.Selection.Method, keepSigns, binned.Outcomes.Development, cancellation);
        if (trail.Chosen.Length == 1)
        {
            var reasons = binned.LeftOut.Concat(trail.Reasons).Take(40).Select(pair => $"\n  {Wording.Quote(pair.Key)}: {pair.Value}");
            throw new BadInputException(
                $"{table.Name}: no characteristic is left to build a card from.{string.Concat(reasons)}\n"
                + "Bring more rows or columns, or relax `binning`, `screening` or `selection` in the spec.");
        }

        log.Progress($"Fitting {Wording.Count(trail.Chosen.Length - 1, "characteristic")}");
        var design = all with { Terms = [.. trail.Chosen.Skip(1).Select(j => all.Terms[j - 1])] };
        var fit = await Irls.FitAsync(portfolio, design, trail.Beta, free: null, Irls.FullPrecision, cancellation);
        return (trail, fit.Status == FitStatus.Converged ? fit : throw fit.Refusal());
    }

    private static Spec WrittenOut(Spec spec, BinnedSample binned)
    {
        var characteristics = new Dictionary<string, ColumnSpec>();
        foreach (var table in binned.Tables)
        {
            var (column, bins, given) = (table.Binning.Column, table.Binning.Bins, spec.For(table.Name));
            var isNumeric = column.Type == ColumnType.Numeric;
            characteristics[table.Name] = given with
            {
                Special = [.. given.Special.Union(column.Special.Except(spec.Special))],
                Edges = isNumeric ? table.Binning.Edges() : null,
                Groups = isNumeric ? null : [.. bins.Select(bin => bin.Values).OfType<string[]>().Where(values => !values.Intersect(column.Special).Any())],
                EachLevel = false,
                Neutral = [.. bins.Where((_, i) => table.Neutral[i] && table.Counts[i].Rows > 0).Select(ColumnSpec.NameOf)],
            };
        }

        var target = binned.Development.Target;
        return spec with
        {
            Bad = target.Bad,
            Good = target.Good,
            Indeterminate = target.Indeterminate,
            Characteristics = characteristics.Concat(spec.Characteristics).DistinctBy(pair => pair.Key).ToDictionary(),
        };
    }
}
