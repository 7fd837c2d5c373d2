using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Scorecards.Core;

/// <summary>The likelihood at one set of coefficients. Near them it is a quadratic, which answers many questions without another pass.</summary>
internal sealed record LikelihoodPoint(double[] Beta, LikelihoodSums Sums)
{
    /// <summary>A column is aliased when others explain all but this share of it.</summary>
    public const double AliasTolerance = 1e-10;

    // A native provider would round differently from one machine to the next.
    static LikelihoodPoint()
    {
        MathNet.Numerics.Providers.LinearAlgebra.LinearAlgebraControl.UseManaged();
        MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;
    }

    public double LogLikelihood => Sums.LogLikelihood;

    public static async Task<LikelihoodPoint> AtAsync(IPortfolio portfolio, Design design, double[] beta, CancellationToken cancellation) =>
        new(beta, await portfolio.AskAsync(new Likelihood(design, beta), cancellation));

    public double Information(int i, int j) => Sums.Information[i >= j ? (i * (i + 1) / 2) + j : (j * (j + 1) / 2) + i];

    public Matrix<double> Information(IReadOnlyList<int> rows, IReadOnlyList<int> columns) =>
        DenseMatrix.Create(rows.Count, columns.Count, (i, j) => Information(rows[i], columns[j]));

    public Vector<double> Gradient(IReadOnlyList<int> coefficients) => DenseVector.Create(coefficients.Count, i => Sums.Gradient[coefficients[i]]);

    /// <summary>The Cholesky factor of X'VX over some coefficients; null where it is singular.</summary>
    public Cholesky<double>? Factor(IReadOnlyList<int> coefficients)
    {
        try
        {
            return Information(coefficients, coefficients).Cholesky();
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>(X'VX)⁻¹ X'(y − p) over the free coefficients, and zero for the rest; null where X'VX is singular.</summary>
    public double[]? NewtonStep(IReadOnlyList<int> free)
    {
        if (Factor(free)?.Solve(Gradient(free)) is not { } solution || !solution.All(double.IsFinite))
        {
            return null;
        }

        var step = new double[Beta.Length];
        foreach (var (coefficient, change) in free.Zip(solution))
        {
            step[coefficient] = change;
        }

        return step;
    }

    /// <summary>What a full Newton step would add to the log-likelihood, were it quadratic.</summary>
    public double ExpectedGain(double[] step) => step.Zip(Sums.Gradient, (change, slope) => change * slope).Sum() / 2;

    public double[] Moved(double[] step, double length) => [.. Beta.Zip(step, (from, change) => from + (length * change))];
}
