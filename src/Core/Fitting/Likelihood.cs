using System.Runtime.Intrinsics;

namespace Scorecards.Core;

/// <param name="Gradient">X'(y − p).</param>
/// <param name="Information">The lower triangle of X'VX, row by row.</param>
[GenerateSerializer, Immutable, Alias("likelihood-sums")]
internal sealed record LikelihoodSums(double LogLikelihood, double[] Gradient, double[] Information);

/// <summary>The log-likelihood of a logistic regression at some coefficients, with its first and second derivatives.</summary>
[GenerateSerializer, Immutable, Alias("likelihood")]
internal sealed record Likelihood(Design Design, double[] Beta) : IQuestion<LikelihoodSums>
{
    public LikelihoodSums Answer(Partition rows)
    {
        var columns = Design.Columns(rows);
        return Vector512.IsHardwareAccelerated
            ? IrlsKernel<Width512>.Run(columns, Design.Sample.In(rows), Beta)
            : IrlsKernel<WidthNative>.Run(columns, Design.Sample.In(rows), Beta);
    }

    public LikelihoodSums Merge(LikelihoodSums earlier, LikelihoodSums later) =>
        new(earlier.LogLikelihood + later.LogLikelihood, Add(earlier.Gradient, later.Gradient), Add(earlier.Information, later.Information));

    private static double[] Add(double[] earlier, double[] later)
    {
        var sums = new double[earlier.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = earlier[i] + later[i];
        }

        return sums;
    }
}
