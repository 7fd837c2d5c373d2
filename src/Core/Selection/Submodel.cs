using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Scorecards.Core;

/// <summary>A fit of some candidates, with the gradient and X'VX over all of them, from which every next move is priced.</summary>
/// <param name="Members">Coefficients in the model, in order, the intercept first.</param>
internal sealed record Submodel(int[] Members, Fit Fit)
{
    /// <summary>The last Newton step is not taken but allowed for, which leaves an error of about its cube.</summary>
    private const double Precision = 2e-3;

    public double[] Beta { get; } = Fit.Point.Moved(Fit.Step, 1);

    public double Aic { get; } = (2 * Members.Length) - (2 * (Fit.Point.LogLikelihood + Fit.Point.ExpectedGain(Fit.Step)));

    public static async Task<Submodel> FitAsync(IPortfolio portfolio, Design all, int[] members, double[] start, CancellationToken cancellation) =>
        new(members, await Irls.FitAsync(portfolio, all, start, members, Precision, cancellation));

    /// <summary>Adding each outsider, priced by its score statistic, and removing each member, by its Wald statistic.</summary>
    public List<Move> Moves()
    {
        var point = Fit.Point;
        var covariance = point.Factor(Members)!.Solve(DenseMatrix.CreateIdentity(Members.Length));
        var step = DenseVector.Create(Members.Length, i => Fit.Step[Members[i]]);
        var moves = new List<Move>();
        for (var j = 1; j < Beta.Length; j++)
        {
            if (Array.IndexOf(Members, j) is >= 0 and var position)
            {
                var variance = covariance[position, position];
                moves.Add(new Move(SelectionAction.Remove, j, Beta[j] * Beta[j] / variance, Start(j, 0, covariance.Column(position) * (Beta[j] / variance))));
                continue;
            }

            var cross = DenseVector.Create(Members.Length, i => point.Information(Members[i], j));
            var regression = covariance * cross;
            var unexplained = point.Information(j, j) - cross.DotProduct(regression);
            if (unexplained > LikelihoodPoint.AliasTolerance * point.Information(j, j))
            {
                var score = point.Sums.Gradient[j] - cross.DotProduct(step);
                moves.Add(new Move(SelectionAction.Add, j, score * score / unexplained, Start(j, score / unexplained, regression * (score / unexplained))));
            }
        }

        return moves;
    }

    public Task<Submodel> AfterAsync(IPortfolio portfolio, Move move, CancellationToken cancellation)
    {
        int[] members = move.Action == SelectionAction.Add ? [.. Members.Append(move.Coefficient).Order()] : [.. Members.Except([move.Coefficient])];

        // The quadratic is trusted for a short way only; past it, Newton's method starts from here with step halving.
        var isNear = move.Start.Select((beta, j) => Fit.Design.Reach(j, beta - Beta[j])).Sum() < 3;
        double[] start = isNear ? move.Start : [.. Beta.Select((beta, j) => j == move.Coefficient ? 0 : beta)];
        return FitAsync(portfolio, Fit.Design, members, start, cancellation);
    }

    private double[] Start(int coefficient, double value, Vector<double> fallOfMembers)
    {
        double[] start = [.. Beta];
        for (var i = 0; i < Members.Length; i++)
        {
            start[Members[i]] -= fallOfMembers[i];
        }

        start[coefficient] = value;
        return start;
    }
}

/// <param name="ChiSquare">An estimate of the likelihood-ratio statistic between the models with and without the coefficient.</param>
/// <param name="Start">An estimate of all coefficients after the move.</param>
internal sealed record Move(SelectionAction Action, int Coefficient, double ChiSquare, double[] Start)
{
    public double AicChange => Action == SelectionAction.Add ? 2 - ChiSquare : ChiSquare - 2;
}
