namespace Scorecards.Core;

/// <summary>A fitted model with all that led to it.</summary>
/// <param name="Predictors">Those in the model, in the order of the card.</param>
internal sealed record Model(BinnedSample Binned, Shortlist Shortlist, SelectionTrail Trail, Predictor[] Predictors, Fit Fit, RidgeResults? Ridge)
{
    public ColumnReading[] Columns() => [.. Predictors.SelectMany(predictor => predictor.Table.Binning.Inputs())];

    /// <summary>Why a column is not in the model; null if it is.</summary>
    public string? WhyOut(string column) => Predictors.Any(predictor => predictor.Name == column)
        ? null
        : Shortlist.LeftOut.GetValueOrDefault(column) ?? Trail.Reasons.GetValueOrDefault(column) ?? "no effect: beside the others, all its bins would earn the same points";
}

/// <summary>From binned characteristics to a fit: shortlist, select, and fit under the spec's rules.</summary>
internal static class Modelling
{
    public static async Task<Model> FitAsync(IPortfolio portfolio, TableSchema table, BinnedSample binned, Spec spec, RunLog log, CancellationToken cancellation)
    {
        var model = await FitOnceAsync(portfolio, table, binned, spec, log, cancellation);

        // Joint steps that end at zero merge their bins. Fitting again on the merged bins makes the written spec repeat the card.
        var (ridge, quiet) = (model.Ridge, new RunLog(_ => { }));
        while (MergedBins(model, spec) is { } binnings)
        {
            binned = await binned.WithBinsAsync(portfolio, binnings, spec, cancellation);
            model = await FitOnceAsync(portfolio, table, binned, spec with { Ridge = spec.Ridge with { Penalty = ridge?.Penalty ?? 0 } }, quiet, cancellation);
        }

        return model with { Ridge = ridge };
    }

    private static async Task<Model> FitOnceAsync(IPortfolio portfolio, TableSchema table, BinnedSample binned, Spec spec, RunLog log, CancellationToken cancellation)
    {
        var shortlist = await Shortlist.MakeAsync(portfolio, table, binned, spec, log, cancellation);
        log.Progress($"Selecting among {Wording.Count(shortlist.Predictors.Length, "candidate")}");
        var total = binned.Outcomes.Development;
        var candidates = new Candidates(portfolio, binned.Development, [.. shortlist.Predictors.Select(predictor => predictor.ForSelection())], total);

        // Where nothing is selected, the bounds on its steps keep a joint characteristic sound.
        var signed = shortlist.Predictors.Where(each => spec.KeepsSigns() && !shortlist.Forced.Contains(each.Name)
            && (each.Coding == Coding.Woe || (each.Coding == Coding.Joint && spec.Selection.Method != SelectionMethod.None))).ToList();
        var trail = await new Stepwise(candidates, spec.Selection, candidates.Named(shortlist.Forced), candidates.Named([.. signed.Select(each => each.Name)]), log).SelectAsync(cancellation);

        var estimates = trail.Model.Members.Skip(1).ToDictionary(j => candidates.Design.Terms[j - 1], j => trail.Model.Beta[j]);
        Predictor[] chosen = [.. shortlist.Predictors.Where((each, index) => (trail.Model.Chosen.Contains(index) || each.Coding == Coding.Fixed) && each.Terms.Length > 0)];
        var design = new Design(binned.Development, [.. chosen.SelectMany(each => each.Terms.Where(term => each.Coding is Coding.Joint or Coding.Fixed || estimates.ContainsKey(term)))]);
        if (chosen.Length == 0)
        {
            throw shortlist.NothingLeft(table, trail);
        }

        if (spec.Ridge.Penalty == 0 && chosen.Any(each => each.Coding == Coding.Joint))
        {
            design = await WithoutAliasedAsync(portfolio, design, total, log, cancellation);
        }

        log.Progress($"Fitting {Wording.Count(chosen.Length, "characteristic")}");
        var rules = new ModelRules(design, chosen, shortlist.Constraints, spec);
        string[] keptNegative = [.. chosen.Intersect(signed).Where(each => each.Coding == Coding.Woe).Select(each => each.Name)];
        var start = chosen.Any(each => each.Coding == Coding.Joint) ? design.NullModel(total) : [trail.Model.Beta[0], .. design.Terms.Select(term => estimates.GetValueOrDefault(term))];
        var ridge = rules.HasRidge ? new RidgeResults(spec.Ridge.Penalty ?? RidgeSearch.Usual) : null;
        var fit = await FitAtAsync(start);
        if (ridge is not null && spec.Ridge.Penalty is null)
        {
            var (penalty, trials) = await RidgeSearch.ChooseAsync(portfolio, fit, each => rules.Restrict(each, keptNegative), spec, cancellation);
            ridge = new RidgeResults(penalty, trials);

            // From the start that a run with this penalty given would have, so that both end on the same bits.
            fit = await FitAtAsync(start);
        }

        return new Model(binned, shortlist, trail, chosen, fit, ridge);

        async Task<Fit> FitAtAsync(double[] beta) =>
            (await Irls.FitAsync(portfolio, design, beta, rules.Restrict(ridge?.Penalty ?? 0, keptNegative), Irls.FullPrecision, cancellation)).OrRefuse();
    }

    /// <summary>With no ridge to share an effect between them, steps that repeat others must go.</summary>
    private static async Task<Design> WithoutAliasedAsync(IPortfolio portfolio, Design design, Tally total, RunLog log, CancellationToken cancellation)
    {
        var point = await LikelihoodPoint.AtAsync(portfolio, design, design.NullModel(total), cancellation);
        var kept = Aliasing.Independent(point.Information, design.AllCoefficients());
        foreach (var aliased in design.AllCoefficients().Except(kept))
        {
            log.Warn(Aliasing.Dropped(design, point, kept, aliased));
        }

        return design with { Terms = [.. kept.Skip(1).Select(j => design.Terms[j - 1])] };
    }

    /// <summary>All binnings, if any that the user neither gave nor constrained has a joint step of zero.</summary>
    private static Binning[]? MergedBins(Model model, Spec spec)
    {
        var flat = model.Fit.Design.Terms.Zip(model.Fit.Estimates().Skip(1)).Where(each => each.Second == 0).Select(each => each.First.Name).ToHashSet();
        var named = model.Shortlist.Constraints.SelectMany(constraint => constraint.Weights.Keys).ToHashSet();
        var merged = model.Predictors.Where(each => each.Coding == Coding.Joint && !spec.For(each.Name).GivesBins && !each.Terms.Any(term => named.Contains(term.Name)))
            .Select(each => JointSteps.Merged(each.Table, spec, term => flat.Contains(term.Name))).OfType<Binning>().ToDictionary(binning => binning.Name);
        return merged.Count == 0 ? null : [.. model.Binned.Tables.Select(table => merged.GetValueOrDefault(table.Name, table.Binning))];
    }
}
