namespace Scorecards.Core;

/// <param name="Model">Fitted on the inferred, or reweighted, sample.</param>
/// <param name="Applicants">Everyone who applied, the rejects with inferred outcomes.</param>
internal sealed record InferredModel(Model Model, Sample Applicants, int Iterations);

/// <summary>Refits the accepts' model for everyone who applied. Its characteristics stay: rows with invented outcomes are no evidence for others.</summary>
internal sealed class RejectInference(IPortfolio portfolio, TableSchema table, Model accepts, Spec spec)
{
    private const int MostEmIterations = 1000;
    private const int ParcelBands = 10;

    private readonly Sample _sample = accepts.Binned.Development;

    public Predictions Known { get; } = Predictions.Of(accepts, spec);

    public Sample Viewed(RejectView view, Predictions? predictions = null, Inference? inference = null) =>
        _sample with { Rejects = _sample.Rejects! with { View = view, Predictions = predictions, Inference = inference } };

    public async Task<InferredModel> RunAsync(RejectSpec rules, CancellationToken cancellation)
    {
        if (rules.Method == RejectMethod.Em)
        {
            return await EmAsync(new Inference(rules.Multiplier), cancellation);
        }

        var applicants = Viewed(RejectView.Inferred, Known, rules.Method switch
        {
            RejectMethod.Fuzzy => new Inference(rules.Multiplier),
            RejectMethod.Parcel => await ParcelsAsync(rules, cancellation),
            RejectMethod.Cutoff => new Inference(1, [rules.Cutoff ?? await DoublingCutoffAsync(cancellation)], [0, 1]),
            _ => new Inference(1),
        });
        var sample = rules.Method == RejectMethod.Reweight ? Viewed(RejectView.Reweighted, await RefusalAsync(cancellation)) : applicants;
        return new InferredModel(await (rules.HoldsBins ? RefitAsync(accepts, sample, cancellation) : RebinAsync(sample, cancellation)), applicants, 1);
    }

    /// <summary>The same columns and restrictions on another sample.</summary>
    public async Task<Model> RefitAsync(Model model, Sample sample, CancellationToken cancellation) => model with
    {
        Fit = (await Irls.FitAsync(portfolio, model.Fit.Design with { Sample = sample }, model.Fit.Estimates(), model.Fit.Restrictions, Irls.FullPrecision, cancellation)).OrRefuse(),
    };

    /// <summary>Expects each reject's outcome under the current model, maximises, and repeats. With a multiplier of 1 the accepts' model is already the answer.</summary>
    private async Task<InferredModel> EmAsync(Inference inference, CancellationToken cancellation)
    {
        var model = accepts;
        for (var iteration = 1; iteration <= MostEmIterations; iteration++)
        {
            var (before, applicants) = (model.Fit.Estimates(), Viewed(RejectView.Inferred, Predictions.Of(model, spec), inference));
            model = await RefitAsync(model, applicants, cancellation);
            if (model.Fit.Design.Reach([.. model.Fit.Estimates().Zip(before, (now, then) => now - then)]) < 1e-9)
            {
                return new InferredModel(model, applicants, iteration);
            }
        }

        throw new BadInputException($"EM did not settle in {MostEmIterations:N0} iterations.\nLower `oddsMultiplier`, or use `method: fuzzy`, which infers once.");
    }

    private async Task<Model> RebinAsync(Sample sample, CancellationToken cancellation)
    {
        var (plan, quiet) = (accepts.Binned.Plan, new RunLog(_ => { }));
        var reasons = plan.Considered.Where(name => accepts.WhyOut(name) is not null).ToDictionary(name => name, name => accepts.WhyOut(name)!);
        var settled = spec with
        {
            Screening = null,
            Clustering = null,
            Selection = new SelectionRules { Method = SelectionMethod.None, Force = accepts.Shortlist.Forced, Signs = spec.Selection.Signs ?? (spec.Screening is null ? null : SignRule.Sound) },
            Ridge = spec.Ridge with { Penalty = accepts.Ridge?.Penalty },
            WeightKind = WeightKind.Frequency,
        };
        var binned = await BinnedSample.MakeAsync(portfolio, table, plan with { Development = sample, LeftOut = reasons }, settled, quiet, cancellation);
        var model = await Modelling.FitAsync(portfolio, table, binned, settled, quiet, cancellation);
        return model with
        {
            Trail = accepts.Trail with { Reasons = model.Trail.Reasons },
            Shortlist = model.Shortlist with { Associations = accepts.Shortlist.Associations },
            Ridge = accepts.Ridge,
        };
    }

    /// <summary>A logistic model of refusal on the card's own columns.</summary>
    private async Task<Predictions> RefusalAsync(CancellationToken cancellation)
    {
        var design = accepts.Fit.Design with { Sample = Viewed(RejectView.Decision) };
        var ridge = accepts.Fit.Restrictions with { Constraints = [] };
        var fit = await Irls.FitAsync(portfolio, design, new double[design.Width], ridge, Irls.FullPrecision, cancellation);
        return fit.Status == FitStatus.Converged
            ? Predictions.Of(accepts with { Fit = fit }, spec)
            : throw new BadInputException("Reweighting needs accepts that resemble the rejects, but the card's characteristics tell the two apart completely.\nUse `method: fuzzy`.");
    }

    private async Task<Inference> ParcelsAsync(RejectSpec rules, CancellationToken cancellation)
    {
        var byPd = ByPd(await Known.CountAsync(portfolio, _sample, cancellation));
        var edges = rules.Bands ?? [.. InBands(byPd, ParcelBands).Skip(1).Select(band => band.First())];
        var bands = byPd.ToLookup(each => edges.Count(edge => each.Pd >= edge), each => each.Tally);

        // A band with no accepts takes the middle of its own range of pd.
        double[] bounds = [0, .. edges, 1];
        return new Inference(1, edges, [.. Enumerable.Range(0, edges.Length + 1)
            .Select(band => Math.Min(1, rules.Factor * (bands.Contains(band) ? Tally.Sum(bands[band]).BadRate : (bounds[band] + bounds[band + 1]) / 2)))]);
    }

    private async Task<double> DoublingCutoffAsync(CancellationToken cancellation)
    {
        var byPd = ByPd(await Known.CountAsync(portfolio, Viewed(RejectView.InferredAlone, Known, new Inference(2)), cancellation));
        var (goods, below) = (byPd.Sum(each => each.Tally.Goods), 0.0);
        return byPd.FirstOrDefault(each => (below += each.Tally.Weight) > goods, byPd[^1]).Pd;
    }

    /// <summary>Keys in their order, in bands of about equal weight.</summary>
    public static List<IGrouping<int, TKey>> InBands<TKey>((TKey Key, Tally Tally)[] counts, int bands)
    {
        var (total, below) = (Tally.Sum(counts.Select(each => each.Tally)).Weight, 0.0);
        return [.. counts.GroupBy(each => (int)(((below += each.Tally.Weight) - each.Tally.Weight) / total * bands), each => each.Key)];
    }

    /// <summary>In rising order.</summary>
    public static (double Pd, Tally Tally)[] ByPd(ScoreCounts counts) =>
        [.. counts.ByLogit.Keys.Zip(counts.ByLogit.Tallies, (key, tally) => (PortableMath.Logistic(ScoreCounts.LogitOf(key)), tally))];
}
