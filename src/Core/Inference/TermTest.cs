using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Scorecards.Core;

/// <summary>A statistic that is chi-square when a characteristic, or some coefficients, have no effect.</summary>
internal sealed record TermTest(double Statistic, int Df, double PValue)
{
    public static TermTest Of(double statistic, int df) =>
        new(Math.Max(statistic, 0), df, df == 0 ? 1 : SpecialFunctions.GammaUpperRegularized(df / 2.0, Math.Max(statistic, 0) / 2));

    /// <summary>x' V⁻¹ x.</summary>
    public static TermTest Quadratic(Vector<double> x, Matrix<double> variance) => Of(x.DotProduct(variance.Cholesky().Solve(x)), x.Count);

    /// <summary>−ln p, which still orders tests whose p-values are too small for a double.</summary>
    public double Strength() => PValue > 1e-300 ? -Math.Log(PValue) : 700 + ((Statistic - Df) / 2);
}
