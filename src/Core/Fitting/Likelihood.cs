using System.Runtime.Intrinsics;

namespace Scorecards.Core;

/// <param name="Gradient">X'(y − p).</param>
/// <param name="Information">The lower triangle of X'VX, row by row; empty if it was not asked for.</param>
[GenerateSerializer, Immutable, Alias("likelihood-sums")]
internal sealed record LikelihoodSums(double LogLikelihood, double[] Gradient, double[] Information)
{
    /// <summary>The place of a cell in <see cref="Information"/>.</summary>
    public static int Cell(int i, int j) => i >= j ? (i * (i + 1) / 2) + j : (j * (j + 1) / 2) + i;

    public LikelihoodSums Plus(LikelihoodSums other, double times = 1) =>
        new(LogLikelihood + (times * other.LogLikelihood), Add(Gradient, other.Gradient, times), Add(Information, other.Information, times));

    /// <summary>Scaled to the evidence in a sample's real rows. The estimates do not move.</summary>
    public LikelihoodSums For(Sample sample) => sample.DesignEffect == 1 ? this : new(
        LogLikelihood / sample.DesignEffect, Array.ConvertAll(Gradient, slope => slope / sample.DesignEffect), Array.ConvertAll(Information, cell => cell / sample.DesignEffect));

    private static double[] Add(double[] first, double[] second, double times)
    {
        var sums = new double[first.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = first[i] + (times * second[i]);
        }

        return sums;
    }
}

/// <summary>The log-likelihood of a logistic regression at some coefficients, with its first and second derivatives.</summary>
[GenerateSerializer, Immutable, Alias("likelihood")]
internal sealed record Likelihood(Design Design, double[] Beta) : IQuestion<LikelihoodSums>
{
    public static LikelihoodSums Sum(CodedColumn[] columns, SampleRows sample, double[] beta, bool withInformation) =>
        CrossTabulation.Suits(columns) ? CrossTabulation.Run(columns, sample, beta, withInformation)
        : Vector512.IsHardwareAccelerated ? IrlsKernel<Width512>.Run(columns, sample, beta, withInformation)
        : IrlsKernel<WidthNative>.Run(columns, sample, beta, withInformation);

    /// <summary>Σ w x x' as the information. At β = 0 every p (1 − p) is ¼, so it is X'VX under weights of 4w.</summary>
    public static LikelihoodSums CrossProducts(CodedColumn[] columns, SampleRows sample, double[] weights) =>
        Sum(columns, sample with { Weights = Array.ConvertAll(weights, weight => 4 * weight) }, new double[columns.Length + 1], withInformation: true);

    public LikelihoodSums Answer(Partition rows) => Sum(Design.Columns(rows), Design.Sample.In(rows), Beta, withInformation: true).For(Design.Sample);

    public LikelihoodSums Merge(LikelihoodSums earlier, LikelihoodSums later) => earlier.Plus(later);
}
