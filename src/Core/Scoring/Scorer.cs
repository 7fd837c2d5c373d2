using System.Runtime.CompilerServices;

namespace Scorecards.Core;

/// <summary>Turns bin codes into scores and reasons. Every score in the product comes from here.</summary>
internal sealed class Scorer
{
    public const int MostReasons = 4;

    /// <summary>A shortfall smaller than this is rounding in the average, and no reason.</summary>
    private const double SmallestShortfall = 1e-6;

    private readonly Scorecard _card;

    // By characteristic, then by bin code.
    private readonly int[][] _points;
    private readonly double[][] _logits;
    private readonly int[][] _reasonRanks;
    private readonly int[] _characteristicOfRank;

    public Scorer(Scorecard card)
    {
        _card = card;
        _points = [.. card.Characteristics.Select(each => each.Bins.Select(bin => bin.Points).Append(each.Unseen(card.Unseen).Points).ToArray())];
        _logits = [.. card.Characteristics.Select(each => each.Bins.Select(bin => bin.Woe).Append(each.Unseen(card.Unseen).Woe).Select(woe => each.Coefficient * woe).ToArray())];

        // Ranking all shortfalls once leaves each row only to pick its lowest ranks. The sort is stable, so ties keep the card's order.
        var shortfalls = _points
            .SelectMany((points, j) => points.Select((earned, code) => (Characteristic: j, Code: code, Gap: card.Characteristics[j].AveragePoints - earned)))
            .Where(shortfall => shortfall.Gap > SmallestShortfall)
            .OrderByDescending(shortfall => shortfall.Gap)
            .ToArray();
        _characteristicOfRank = [.. shortfalls.Select(shortfall => shortfall.Characteristic)];
        _reasonRanks = [.. _points.Select(points => Enumerable.Repeat(int.MaxValue, points.Length).ToArray())];
        foreach (var (rank, shortfall) in shortfalls.Index())
        {
            _reasonRanks[shortfall.Characteristic][shortfall.Code] = rank;
        }
    }

    public int Points(int characteristic, byte code) => _points[characteristic][code];

    /// <summary>Each row's score, which is exactly the sum of its points, and its unrounded logit of bad.</summary>
    /// <param name="codes">By characteristic, then by row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int[] Scores, double[] Logits) Score(byte[][] codes, int rows)
    {
        var (scores, logits) = (new int[rows], new double[rows]);
        Array.Fill(scores, _card.BasePoints);
        Array.Fill(logits, _card.Intercept);
        for (var j = 0; j < codes.Length; j++)
        {
            var (column, pointsOfCode, logitOfCode) = (codes[j], _points[j], _logits[j]);
            for (var row = 0; row < rows; row++)
            {
                scores[row] += pointsOfCode[column[row]];
                logits[row] += logitOfCode[column[row]];
            }
        }

        return (scores, logits);
    }

    /// <summary>The characteristics on which a row falls furthest below the average points, the worst first. Never padded.</summary>
    /// <param name="characteristics">Room for <see cref="MostReasons"/> indexes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> Reasons(byte[][] codes, int row, Span<int> characteristics)
    {
        int first = int.MaxValue, second = first, third = first, fourth = first;
        for (var j = 0; j < codes.Length; j++)
        {
            var rank = _reasonRanks[j][codes[j][row]];
            fourth = Lower(fourth, Higher(third, rank));
            third = Lower(third, Higher(second, rank));
            second = Lower(second, Higher(first, rank));
            first = Lower(first, rank);
        }

        var count = 0;
        foreach (var rank in (ReadOnlySpan<int>)[first, second, third, fourth])
        {
            if (rank != int.MaxValue)
            {
                characteristics[count++] = _characteristicOfRank[rank];
            }
        }

        return characteristics[..count];

        // Without branches, which would be mispredicted on every row. Ranks are never negative.
        static int Lower(int a, int b) => b + ((a - b) & ((a - b) >> 31));
        static int Higher(int a, int b) => a - ((a - b) & ((a - b) >> 31));
    }
}
