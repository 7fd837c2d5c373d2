using Scorecards.Core.Basics;
using Scorecards.Core.Card;
using Scorecards.Core.Rows;

namespace Scorecards.Core.Validation;

/// <summary>
/// For each characteristic, the weighted sum of its points over a band of scores, then the weight of the rows that it
/// scored.
/// </summary>
[GenerateSerializer, Immutable, Alias("sum-points")]
internal sealed record SumPoints(CardSample Sample, int Lowest, int Highest) : IQuestion<double[]>
{
    /// <summary>
    /// "At or just above the cut-off" reaches up to the score at which it holds this share of the sample.
    /// </summary>
    private const double BaselineShare = 0.05;

    /// <summary>
    /// The baseline adds up to at least the cut-off, so whoever is declined falls short of it somewhere, and has a
    /// reason.
    /// </summary>
    public static async Task<CardCutoff> CutoffAsync(
        IPortfolio portfolio,
        CardSample sample,
        ScoreCount[] scores,
        int cutoff,
        CancellationToken cancellation
    )
    {
        var top = BandTop(scores, cutoff);
        var means = await new SumPoints(sample, cutoff, top).MeansAsync(portfolio, cancellation);

        // A segment with nobody in the band is measured from its best points.
        return new CardCutoff(
            cutoff,
            [.. sample.Model.Card.Lookups().Zip(means, (lookup, mean) => mean ?? lookup.Lines.HighestPoints())],
            top
        );
    }

    /// <summary>The highest score of those at or just above a cut-off.</summary>
    public static int BandTop(ScoreCount[] scores, int cutoff)
    {
        ScoreCount[] approved = [.. scores.Where(count => count.Score >= cutoff)];
        if (approved.Length == 0)
        {
            throw new BadInputException(
                $"A cut-off of {cutoff} approves nobody: the scores run from {scores[0].Score} to {scores[^1].Score}.\n"
                    + "Choose one in that range."
            );
        }

        return ScoreCount.Quantile(approved, BaselineShare / Strategy.At(scores, cutoff, null).ApprovalRate);
    }

    /// <summary>
    /// The card with the true average points of its raw characteristics. Their bins give only the rounded points of
    /// each bin's mean.
    /// </summary>
    public static async Task<Scorecard> WithAveragesAsync(
        IPortfolio portfolio,
        Sample sample,
        ReadCard model,
        CancellationToken cancellation
    )
    {
        var card = model.Card;
        if (!card.HasPoints() || card.Characteristics.All(each => each.Slope is null))
        {
            return card;
        }

        var everyScore = new SumPoints(CardSample.OfTraining(sample, model), int.MinValue, int.MaxValue);
        var means = await everyScore.MeansAsync(portfolio, cancellation);
        var remaining = new Queue<double?>(
            means.Zip(card.Lookups()).Where(pair => pair.Second is CharacteristicLookup).Select(pair => pair.First)
        );
        return card.WithCharacteristics(each =>
        {
            var mean = remaining.Dequeue();
            return each.Slope is null ? each : each with { AveragePoints = mean!.Value };
        });
    }

    public double[] Answer(Partition rows)
    {
        var scored = Sample.In(rows);
        var scorer = new Scorer(Sample.Model.Card);
        var sums = new double[2 * scored.Cells.Length];
        foreach (var (j, lookup) in scorer.Lookups.Index())
        {
            var elsewhere = lookup.Lines.Elsewhere();
            for (var i = 0; i < scored.Count; i++)
            {
                if (scored.Scores[i] >= Lowest && scored.Scores[i] <= Highest && scored.Cells[j].Codes[i] != elsewhere)
                {
                    sums[2 * j] += scored.Weight(i) * scorer.Points(scored.Cells, i, j);
                    sums[(2 * j) + 1] += scored.Weight(i);
                }
            }
        }

        return sums;
    }

    public double[] Merge(double[] earlier, double[] later) => Elementwise.Add(earlier, later);

    private async Task<double?[]> MeansAsync(IPortfolio portfolio, CancellationToken cancellation)
    {
        var sums = await portfolio.AskAsync(this, cancellation);
        return [.. sums.Chunk(2).Select(pair => Mean(points: pair[0], weight: pair[1]))];

        static double? Mean(double points, double weight) => weight > 0 ? points / weight : null;
    }
}
