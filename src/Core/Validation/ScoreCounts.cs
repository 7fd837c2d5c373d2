namespace Scorecards.Core;

/// <summary>Goods and bads by the model's unrounded logit, and by the card's whole score.</summary>
/// <param name="IsOnGrid">Whether there were too many distinct logits to count each apart.</param>
[GenerateSerializer, Immutable, Alias("score-counts")]
internal sealed record ScoreCounts(SortedTallies ByLogit, bool IsOnGrid, SortedTallies ByScore)
{
    public const int MostExactLogits = 100_000;

    /// <summary>Cells in one unit of logit: 0.007 points wide when 20 points double the odds.</summary>
    private const double GridCells = 4096;
    private const double GridLimit = 32;

    /// <summary>A whole number that sorts as the logit does.</summary>
    public static long KeyOf(double logit) => Unfold(BitConverter.DoubleToInt64Bits(logit + 0.0));

    public static double LogitOf(long key) => BitConverter.Int64BitsToDouble(Unfold(key));

    public ScoreCounts Merge(ScoreCounts later)
    {
        var isOnGrid = IsOnGrid || later.IsOnGrid;
        var logits = isOnGrid ? OnGrid().ByLogit.Merge(later.OnGrid().ByLogit) : ByLogit.Merge(later.ByLogit);
        var merged = new ScoreCounts(logits, isOnGrid, ByScore.Merge(later.ByScore));
        return logits.Count > MostExactLogits ? merged.OnGrid() : merged;
    }

    private static long Unfold(long bits) => bits ^ ((bits >> 63) & long.MaxValue);

    /// <summary>Moves each logit to the middle of its cell.</summary>
    private ScoreCounts OnGrid() => IsOnGrid ? this : this with
    {
        ByLogit = ByLogit.Regroup(key => KeyOf((Math.Floor(Math.Clamp(LogitOf(key), -GridLimit, GridLimit) * GridCells) + 0.5) / GridCells)),
        IsOnGrid = true,
    };
}
