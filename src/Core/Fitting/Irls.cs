namespace Scorecards.Core;

/// <summary>Maximum likelihood by Newton's method: β ← β + (X'VX)⁻¹ X'(y − p), within any restrictions.</summary>
internal static class Irls
{
    /// <summary>Convergence is a step that moves no logit by more than this.</summary>
    public const double FullPrecision = 1e-10;

    private const int MaxIterations = 60;
    private const int MaxHalvings = 30;

    /// <param name="restrictions">Null to fit every coefficient freely.</param>
    public static async Task<Fit> FitAsync(
        IPortfolio portfolio, Design design, double[] start, Restrictions? restrictions, double precision, CancellationToken cancellation)
    {
        restrictions ??= Restrictions.Only(design.AllCoefficients());
        var (point, passes) = (await LikelihoodPoint.AtAsync(portfolio, design, start, cancellation), 1);
        var (lastStep, lastReach) = (new NewtonStep(new double[design.Width], [], []), double.PositiveInfinity);
        for (var iteration = 1; iteration <= MaxIterations && restrictions.Step(point) is { } step; iteration++)
        {
            // Nearly collinear columns leave rounding noise in the step; it then stops shrinking while still tiny.
            var reach = design.Reach(step.Change);
            if (reach <= precision || (reach < 1e-6 && reach > lastReach / 2))
            {
                return new Fit(IsCertain(design, point) && restrictions.IsPlain ? FitStatus.Separated : FitStatus.Converged, design, restrictions, point, step, passes);
            }

            // Under separation each step is as long as the last, yet gains next to nothing.
            (lastStep, var isAdrift, lastReach) = (step, reach > 0.5 && reach > lastReach / 2 && restrictions.Allow(point.Beta), reach);
            if (isAdrift && (restrictions.Penalised(point).ExpectedGain(step.Change) < 1e-9 * Math.Abs(point.LogLikelihood) || IsCertain(design, point)))
            {
                return new Fit(FitStatus.Separated, design, restrictions, point, step, passes);
            }

            // A full step can overshoot when the data are nearly separated.
            var (better, halvings) = await HalveUntilBetterAsync(portfolio, design, restrictions, point, step, cancellation);
            passes += halvings + 1;
            if (better is null)
            {
                break;
            }

            point = better;
        }

        return new Fit(IsCertain(design, point) ? FitStatus.Separated : FitStatus.NotConverged, design, restrictions, point, lastStep, passes);
    }

    /// <summary>Whether one coefficient alone moves some rows' probability to 0 or 1 in double precision.</summary>
    private static bool IsCertain(Design design, LikelihoodPoint point) =>
        design.Terms.Where((term, j) => Math.Abs(point.Beta[j + design.Intercepts]) * (term.Values.Max() - term.Values.Min()) > 72).Any();

    private static async Task<(LikelihoodPoint? Point, int Halvings)> HalveUntilBetterAsync(
        IPortfolio portfolio, Design design, Restrictions restrictions, LikelihoodPoint from, NewtonStep step, CancellationToken cancellation)
    {
        // From outside the constraints the whole step is taken, whatever it costs; later steps stay inside.
        var objective = restrictions.Objective(from);
        var floor = restrictions.Allow(from.Beta) ? objective - (1e-12 * Math.Abs(objective)) : double.NegativeInfinity;
        for (var halvings = 0; halvings <= MaxHalvings; halvings++)
        {
            var beta = halvings == 0 ? restrictions.Take(from, step) : from.Moved(step.Change, Math.ScaleB(1, -halvings));
            var point = await LikelihoodPoint.AtAsync(portfolio, design, beta, cancellation);
            if (restrictions.Objective(point) >= floor)
            {
                return (point, halvings);
            }
        }

        return (null, MaxHalvings);
    }
}
