namespace Scorecards.Core;

internal enum FitStatus
{
    Converged,

    /// <summary>The likelihood keeps rising as some coefficients run to infinity.</summary>
    Separated,
    NotConverged,
}

/// <param name="Step">The Newton step from <paramref name="Point"/>: negligible at convergence, and otherwise the way that things were going.</param>
internal sealed record Fit(FitStatus Status, Design Design, LikelihoodPoint Point, double[] Step, int Passes)
{
    /// <summary>Why this is not a fit, naming the coefficients that were still moving.</summary>
    public string Failure()
    {
        var reach = Step.Select((change, j) => Design.Reach(j, change)).ToArray();
        var moving = Enumerable.Range(1, reach.Length - 1).Where(j => reach[j] >= reach.Skip(1).Max() / 10).Select(Design.NameOf);
        return Status == FitStatus.Separated
            ? $"goods and bads are separated by {Wording.List(moving)}, so no finite coefficients exist"
            : $"the fit did not converge in {Passes} passes; the coefficients of {Wording.List(moving)} were still moving";
    }

    public BadInputException Refusal() =>
        new($"There is no model: {Failure()}.\nExclude the column, or merge its bins that have no goods or no bads.");
}

/// <summary>Maximum likelihood by Newton's method: β ← β + (X'VX)⁻¹ X'(y − p).</summary>
internal static class Irls
{
    /// <summary>Convergence is a step that moves no logit by more than this.</summary>
    public const double FullPrecision = 1e-10;

    private const int MaxIterations = 60;
    private const int MaxHalvings = 30;

    /// <param name="free">The coefficients to fit; the others stay as they start. Null for all.</param>
    public static async Task<Fit> FitAsync(
        IPortfolio portfolio, Design design, double[] start, IReadOnlyList<int>? free, double precision, CancellationToken cancellation)
    {
        free ??= [.. Enumerable.Range(0, design.Width)];
        var (point, passes) = (await LikelihoodPoint.AtAsync(portfolio, design, start, cancellation), 1);
        var (lastStep, lastReach) = (new double[design.Width], double.PositiveInfinity);
        for (var iteration = 1; iteration <= MaxIterations && point.NewtonStep(free) is { } step; iteration++)
        {
            // Nearly collinear columns leave rounding noise in the step; it then stops shrinking while still tiny.
            var reach = step.Select((change, j) => design.Reach(j, change)).Sum();
            if (reach <= precision || (reach < 1e-6 && reach > lastReach / 2))
            {
                return new Fit(FitStatus.Converged, design, point, step, passes);
            }

            // Under separation each step is as long as the last, yet gains next to nothing.
            (lastStep, var isAdrift, lastReach) = (step, reach > 0.5 && reach > lastReach / 2, reach);
            if (isAdrift && (point.ExpectedGain(step) < 1e-9 * Math.Abs(point.LogLikelihood) || IsCertain(design, point)))
            {
                return new Fit(FitStatus.Separated, design, point, step, passes);
            }

            // A full step can overshoot when the data are nearly separated.
            var (better, halvings) = await HalveUntilBetterAsync(portfolio, design, point, step, cancellation);
            passes += halvings + 1;
            if (better is null)
            {
                break;
            }

            point = better;
        }

        return new Fit(IsCertain(design, point) ? FitStatus.Separated : FitStatus.NotConverged, design, point, lastStep, passes);
    }

    /// <summary>Whether one coefficient alone takes some row's probability to 0 or 1 in double precision.</summary>
    private static bool IsCertain(Design design, LikelihoodPoint point) => point.Beta.Where((beta, j) => design.Reach(j, beta) > 36).Any();

    private static async Task<(LikelihoodPoint? Point, int Halvings)> HalveUntilBetterAsync(
        IPortfolio portfolio, Design design, LikelihoodPoint from, double[] step, CancellationToken cancellation)
    {
        var floor = from.LogLikelihood - (1e-12 * Math.Abs(from.LogLikelihood));
        for (var halvings = 0; halvings <= MaxHalvings; halvings++)
        {
            var point = await LikelihoodPoint.AtAsync(portfolio, design, from.Moved(step, Math.ScaleB(1, -halvings)), cancellation);
            if (point.LogLikelihood >= floor)
            {
                return (point, halvings);
            }
        }

        return (null, MaxHalvings);
    }
}
