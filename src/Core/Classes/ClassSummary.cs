using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Scorecards.Core;

/// <summary>Tests that every equation has the same slopes.</summary>
/// <param name="LikelihoodRatio">Absent for proportional odds, where separate slopes could give negative probabilities.</param>
internal sealed record ParallelSlopes(TermTest Score, TermTest? LikelihoodRatio = null);

internal sealed record ClassResults(OutcomeType Type, string[] Levels, Slopes Slopes, Versus? Versus = null, ParallelSlopes? ParallelSlopes = null);

/// <summary>A fit of several levels as a validator reads it, with the signs that the textbooks use.</summary>
internal sealed class ClassSummary(IPortfolio portfolio, Model model, Spec spec)
{
    private readonly Design _design = model.Fit.Design;
    private readonly double[] _beta = model.Fit.Estimates();

    private ClassModel Classes => _design.Classes!;

    private bool CanRefit => spec.Diagnostics == Diagnostics.Full || (spec.Diagnostics == Diagnostics.Auto && model.Binned.Outcomes.Development.Rows * _design.Width <= 2e6);

    public async Task<(FitSummary Summary, ParallelSlopes? Parallel)> MakeAsync(CancellationToken cancellation)
    {
        var (fit, total, all) = (model.Fit, model.Binned.Outcomes.Development, _design.AllCoefficients());
        var (covariance, isSampled) = (fit.Covariance(), spec.WeightKind == WeightKind.Sampling);
        if (isSampled)
        {
            var bread = covariance / _design.Sample.DesignEffect;
            covariance = bread * (await AtAsync(_design, _beta, InformationKind.Scores, cancellation)).Information(all, all) * bread;
        }

        var expected = Classes.Type == OutcomeType.ProportionalOdds && !isSampled ? (await AtAsync(_design, _beta, InformationKind.Expected, cancellation)).Information(all, all).Inverse() : null;
        var atNull = await AtAsync(_design, _design.NullModel(total), InformationKind.Expected, cancellation);
        var terms = new List<TermResults>();
        foreach (var predictor in model.Predictors)
        {
            var own = _design.CoefficientsOf(predictor.Name);
            var without = CanRefit ? await Irls.FitAsync(portfolio, _design, atNull.Beta, Restrictions.Only([.. all.Except(own)]), 1e-8, cancellation) : null;
            terms.Add(new TermResults(predictor.Name, without?.Status != FitStatus.Converged
                ? new JointTests(Wald(own, covariance))
                : new JointTests(Wald(own, covariance), TermTest.Of(2 * (fit.LogLikelihood() - without.LogLikelihood()), own.Length), FitSummary.ScoreTest(without.Point, own.Length))));
        }

        var (logLikelihood, slopes) = (fit.Point.LogLikelihood, all[Classes.Equations..]);
        var summary = new FitSummary(
            logLikelihood,
            atNull.LogLikelihood,
            (2 * all.Length) - (2 * logLikelihood),
            (Math.Log(total.Weight / _design.Sample.DesignEffect) * all.Length) - (2 * logLikelihood),
            fit.Passes,
            Array.ConvertAll(all, j => Coefficient.Of(_design.NameOf(j), SignOf(j) * _beta[j], covariance[j, j]) with { StdErrorExpected = expected is null ? null : Math.Sqrt(expected[j, j]) }),
            [.. terms],
            new JointTests(Wald(slopes, covariance), TermTest.Of(2 * (logLikelihood - atNull.LogLikelihood), slopes.Length), FitSummary.ScoreTest(atNull, slopes.Length)));
        return (summary, Classes.Slopes == Slopes.Common ? await TestParallelAsync(cancellation) : null);
    }

    /// <summary>Proportional odds are written logit P(Y ≤ j) = t − x'b, and a continuation ratio against higher levels as ln P(j) / P(Y &gt; j).</summary>
    private int SignOf(int coefficient) => Classes.Versus == Versus.Higher || (Classes.Type == OutcomeType.ProportionalOdds && coefficient < Classes.Equations) ? -1 : 1;

    private TermTest Wald(int[] own, Matrix<double> covariance) => TermTest.Quadratic(DenseVector.Create(own.Length, i => _beta[own[i]]), covariance.Among(own));

    private async Task<LikelihoodPoint> AtAsync(Design design, double[] beta, InformationKind kind, CancellationToken cancellation) =>
        new(beta, await portfolio.AskAsync(new ClassLikelihood(design, beta, kind), cancellation));

    /// <summary>Null where the separate slopes cannot all be told apart, or are too many.</summary>
    private async Task<ParallelSlopes?> TestParallelAsync(CancellationToken cancellation)
    {
        var equations = Enumerable.Range(0, Classes.Equations);
        var separate = _design with { Terms = [.. equations.SelectMany(e => _design.Terms.Select(term => term.In(e, Classes)))] };
        double[] start = [.. _beta[..Classes.Equations], .. equations.SelectMany(_ => _beta[Classes.Equations..])];
        if (separate.Width > Shortlist.MostColumns || await AtAsync(separate, start, InformationKind.Expected, cancellation) is var point && point.Factor(separate.AllCoefficients()) is null)
        {
            return null;
        }

        var df = separate.Width - _design.Width;
        var free = Classes.Type != OutcomeType.ProportionalOdds && CanRefit ? await Irls.FitAsync(portfolio, separate, start, null, 1e-8, cancellation) : null;
        return new ParallelSlopes(FitSummary.ScoreTest(point, df), free?.Status == FitStatus.Converged ? TermTest.Of(2 * (free.LogLikelihood() - model.Fit.LogLikelihood()), df) : null);
    }
}
