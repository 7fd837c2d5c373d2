namespace Scorecards.Core;

/// <summary>The weighted sum of each characteristic's points over a band of scores, and last the band's weight.</summary>
[GenerateSerializer, Immutable, Alias("sum-points")]
internal sealed record SumPoints(CardSample Sample, int Lowest, int Highest) : IQuestion<double[]>
{
    /// <summary>"At or just above the cut-off" reaches up to the score at which it holds this share of the sample.</summary>
    private const double BaselineShare = 0.05;

    /// <summary>The baseline adds up to at least the cut-off, so whoever is declined falls short of it somewhere, and has a reason.</summary>
    public static async Task<CardCutoff> CutoffAsync(IPortfolio portfolio, CardSample sample, ScoreCount[] scores, int cutoff, CancellationToken cancellation)
    {
        ScoreCount[] approved = [.. scores.Where(count => count.Score >= cutoff)];
        if (approved.Length == 0)
        {
            throw new BadInputException($"A cut-off of {cutoff} approves nobody: the scores run from {scores[0].Score} to {scores[^1].Score}.\nChoose one in that range.");
        }

        var top = ScoreCount.Quantile(approved, BaselineShare / Strategy.At(scores, cutoff, null).ApprovalRate);
        var sums = await portfolio.AskAsync(new SumPoints(sample, cutoff, top), cancellation);
        return new CardCutoff(cutoff, [.. sums[..^1].Select(sum => sum / sums[^1])], top);
    }

    public double[] Answer(Partition rows)
    {
        var (scored, scorer) = (Sample.In(rows), new Scorer(Sample.Model.Card));
        var sums = new double[scored.Cells.Length + 1];
        for (var i = 0; i < scored.Count; i++)
        {
            if (scored.Scores[i] >= Lowest && scored.Scores[i] <= Highest)
            {
                sums[^1] += scored.Weight(i);
                for (var j = 0; j < scored.Cells.Length; j++)
                {
                    sums[j] += scored.Weight(i) * scorer.Points(scored.Cells, i, j);
                }
            }
        }

        return sums;
    }

    public double[] Merge(double[] earlier, double[] later) => [.. earlier.Zip(later, (first, second) => first + second)];
}
