namespace Scorecards.Core;

/// <summary>A card's development population, in bins that are frozen with it.</summary>
internal sealed class Baseline
{
    private const int Bands = 10;

    private readonly int[] _edges;

    public Baseline(Scorecard card)
    {
        Card = card;
        var (total, below, edges) = (card.DevelopmentScores.Sum(count => count.Goods + count.Bads), 0.0, new List<int>());
        var (band, counts) = (0, new List<double> { 0 });
        foreach (var count in card.DevelopmentScores.OrderBy(count => count.Score))
        {
            // A band starts at the first score with a further tenth of development below it.
            if ((int)((Bands * below / total) + 1e-9) is var reached && reached > band && reached < Bands)
            {
                band = reached;
                edges.Add(count.Score);
                counts.Add(0);
            }

            counts[^1] += count.Goods + count.Bads;
            below += count.Goods + count.Bads;
        }

        _edges = [.. edges];
        MeanScore = card.DevelopmentScores.Sum(count => count.Score * (count.Goods + count.Bads)) / total;
        Counts = [[.. counts], .. card.Characteristics.Select(each => each.Bins.Select(bin => bin.Goods + bin.Bads).Append(0).ToArray())];
    }

    public Scorecard Card { get; }

    public double MeanScore { get; }

    /// <summary>Of the score's bands, then of each characteristic's bins, the last of which holds what development never saw.</summary>
    public double[][] Counts { get; }

    public bool IsKnown => Array.TrueForAll(Counts, bins => bins.Sum() > 0);

    public IEnumerable<string> Labels(int measure) => measure == 0
        ? Bin.Between([.. _edges.Select(edge => (double)edge)]).Select(bin => bin.Label())
        : Card.Characteristics[measure - 1].Bins.Select(bin => bin.Label()).Append("(not seen in development)");

    /// <summary>Where a row falls, in the order of <see cref="Counts"/>; empty if it has no score.</summary>
    public Placing[] Place(ScoredRows rows, int row)
    {
        if (!rows.IsScored(row))
        {
            return [];
        }

        var placings = new Placing[Counts.Length];
        var band = Array.BinarySearch(_edges, rows.Score(row));
        placings[0] = new Placing(band < 0 ? ~band : band + 1, rows.Score(row));
        for (var j = 1; j < placings.Length; j++)
        {
            placings[j] = new Placing(rows.Bin(row, j - 1) ?? Placing.Elsewhere, rows.Points(row, j - 1));
        }

        return placings;
    }
}

/// <summary>A row's bin, and the points that it got there.</summary>
internal readonly record struct Placing(int Bin, int Points)
{
    /// <summary>The bin of a row that belongs to another segment than the characteristic.</summary>
    public const int Elsewhere = -1;
}
