using MathNet.Numerics.LinearAlgebra.Double;

namespace Scorecards.Core;

/// <summary>A 95% interval.</summary>
internal sealed record Bounds(double Low, double High)
{
    public Bounds Exp() => new(Math.Exp(Math.Min(Low, 700)), Math.Exp(Math.Min(High, 700)));
}

/// <param name="StdError">Absent for a coefficient that constraints leave no freedom.</param>
/// <param name="Wald">(estimate / standard error)². Absent, with the p-value, where a bound or a ridge makes the test invalid.</param>
/// <param name="OddsRatio">e to the estimate.</param>
/// <param name="Vif">Of its column on the model's others.</param>
/// <param name="VifOfEstimate">From the correlations of the estimates instead.</param>
/// <param name="StdErrorExpected">From the expected information, where that is not the observed.</param>
internal sealed record Coefficient(
    string Name, double Estimate, double OddsRatio, bool AtBound, double? StdError = null, double? Wald = null, double? PValue = null, Bounds? OddsRatioWald = null,
    Bounds? Profile = null, Bounds? OddsRatioProfile = null, double? Vif = null, double? VifOfEstimate = null, double? StdErrorExpected = null)
{
    /// <summary>A free coefficient, with its Wald test and interval.</summary>
    public static Coefficient Of(string name, double estimate, double variance)
    {
        var (error, test) = (Math.Sqrt(variance), TermTest.Of(estimate * estimate / variance, 1));
        return new Coefficient(
            name, estimate, Math.Exp(Math.Min(estimate, 700)), AtBound: false, error, test.Statistic, test.PValue, new Bounds(estimate - (Tails.Z95 * error), estimate + (Tails.Z95 * error)).Exp());
    }
}

/// <summary>Tests that some coefficients are all zero.</summary>
internal sealed record JointTests(TermTest Wald, TermTest? LikelihoodRatio = null, TermTest? Score = null);

/// <summary>What the model loses without one characteristic.</summary>
/// <param name="GiniLost">In development, after refitting the rest.</param>
internal sealed record TermResults(string Name, JointTests? Tests = null, double? GiniLost = null);

/// <param name="Multiplier">What the log-likelihood would gain for each unit by which the constraint was relaxed.</param>
internal sealed record ConstraintResults(string Text, bool Binds, double Multiplier);

/// <param name="Trials">Where the penalty was chosen by cross-validation.</param>
internal sealed record RidgeResults(double Penalty, RidgeTrial[]? Trials = null);

/// <summary>A converged fit as a validator reads it.</summary>
/// <param name="Tests">Of all slopes at once; absent under constraints or a ridge.</param>
internal sealed record FitSummary(
    double LogLikelihood, double NullLogLikelihood, double Aic, double Bic, int Passes, Coefficient[] Coefficients, TermResults[] Terms,
    JointTests? Tests = null, ConstraintResults[]? Constraints = null, RidgeResults? Ridge = null, BootstrapResults? Bootstrap = null)
{
    /// <param name="atNull">The design at its <see cref="Design.NullModel"/>.</param>
    /// <param name="sandwich">The covariance to use where weights are not frequencies.</param>
    public static FitSummary Of(Fit fit, LikelihoodPoint atNull, Tally total, MathNet.Numerics.LinearAlgebra.Matrix<double>? sandwich)
    {
        var (design, beta, covariance, binding) = (fit.Design, fit.Estimates(), sandwich ?? fit.Covariance(), fit.Binding());

        // A ridge adds curvature but no variance, so the inverse alone would overstate the errors.
        covariance = sandwich is null && fit.Restrictions.Ridge is not null ? covariance * fit.Point.Information(design.AllCoefficients(), design.AllCoefficients()) * covariance : covariance;
        var isPlain = fit.Restrictions.Ridge is null && binding.Length == 0;
        int[] slopes = [.. Enumerable.Range(1, design.Terms.Length)];
        var vifs = Correlations.Vifs(Correlations.Of(atNull));
        var vifsOfEstimates = isPlain ? Correlations.Vifs(Correlations.FromCovariance(covariance.Among(slopes))) : null;
        var coefficients = beta.Select((estimate, j) =>
        {
            // Compared with 1 / X'VX, the least variance that a free coefficient can have.
            var isPinned = covariance[j, j] * fit.Point.Information(j, j) < 1e-7;
            var isAtBound = isPinned || binding.Select(c => fit.Restrictions.Constraints[c]).Any(each => !each.IsEquality && each.Weights.ContainsKey(j));
            var coefficient = Coefficient.Of(design.NameOf(j), estimate, isPinned ? 1 : covariance[j, j]) with { Vif = j == 0 ? null : vifs[j - 1], VifOfEstimate = j == 0 ? null : vifsOfEstimates?[j - 1] };
            return isAtBound || fit.Restrictions.Ridge?[j] > 0
                ? coefficient with { AtBound = isAtBound, StdError = isPinned ? null : coefficient.StdError, Wald = null, PValue = null, OddsRatioWald = null }
                : coefficient;
        });

        var (logLikelihood, free) = (fit.Point.LogLikelihood, design.Width - binding.Length);
        var shown = fit.Restrictions.Constraints.Index().Where(each => each.Item.IsShown)
            .Select(each => new ConstraintResults(each.Item.Text, each.Item.IsEquality || binding.Contains(each.Index), fit.Step.Multipliers[each.Index])).ToArray();
        return new FitSummary(
            logLikelihood,
            atNull.LogLikelihood,
            (2 * free) - (2 * logLikelihood),
            (Math.Log(total.Weight / design.Sample.DesignEffect) * free) - (2 * logLikelihood),
            fit.Passes,
            [.. coefficients],
            [.. design.Terms.Select(term => term.Binning.Name).Distinct().Select(name => new TermResults(name, isPlain ? new JointTests(Wald(design.CoefficientsOf(name))) : null))],
            isPlain ? new JointTests(Wald(slopes), TermTest.Of(2 * (logLikelihood - atNull.LogLikelihood), slopes.Length), ScoreTest(atNull, slopes.Length)) : null,
            shown.Length > 0 ? shown : null);

        TermTest Wald(int[] own) => TermTest.Quadratic(DenseVector.Create(own.Length, i => beta[own[i]]), covariance.Among(own));
    }

    /// <summary>U' I⁻¹ U, at the fit without the coefficients in question.</summary>
    public static TermTest ScoreTest(LikelihoodPoint restricted, int df)
    {
        int[] all = [.. Enumerable.Range(0, restricted.Beta.Length)];
        return TermTest.Of(TermTest.Quadratic(restricted.Gradient(all), restricted.Information(all, all)).Statistic, df);
    }
}
