using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Scorecards.Core;

/// <param name="Wald">(estimate / standard error)², chi-square on one degree of freedom.</param>
internal sealed record Coefficient(string Name, double Estimate, double StdError, double Wald, double PValue);

/// <summary>A converged fit as a validator reads it.</summary>
internal sealed record FitSummary(double LogLikelihood, double NullLogLikelihood, double Aic, int Passes, Coefficient[] Coefficients)
{
    public static FitSummary Of(Fit fit, Tally total)
    {
        var width = fit.Design.Width;
        var covariance = fit.Point.Factor([.. Enumerable.Range(0, width)])!.Solve(DenseMatrix.CreateIdentity(width));
        var coefficients = fit.Point.Beta.Select((estimate, j) =>
        {
            var wald = estimate * estimate / covariance[j, j];
            return new Coefficient(fit.Design.NameOf(j), estimate, Math.Sqrt(covariance[j, j]), wald, SpecialFunctions.Erfc(Math.Sqrt(wald / 2)));
        });
        var nullLogLikelihood = (total.Bads * PortableMath.Log(total.BadRate)) + (total.Goods * PortableMath.Log(total.Goods / total.Weight));
        return new FitSummary(fit.Point.LogLikelihood, nullLogLikelihood, (2 * width) - (2 * fit.Point.LogLikelihood), fit.Passes, [.. coefficients]);
    }
}
