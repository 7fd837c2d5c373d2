namespace Scorecards.Core;

/// <summary>Weighted goods and bads, and the real rows behind them.</summary>
[GenerateSerializer, Immutable, Alias("tally")]
internal readonly record struct Tally(double Goods, double Bads, long GoodRows, long BadRows)
{
    public double Weight => Goods + Bads;

    public long Rows => GoodRows + BadRows;

    public double BadRate => Weight > 0 ? Bads / Weight : 0;

    public static Tally operator +(Tally left, Tally right) =>
        new(left.Goods + right.Goods, left.Bads + right.Bads, left.GoodRows + right.GoodRows, left.BadRows + right.BadRows);

    public static Tally Of(bool isBad, double weight) => isBad ? new(0, weight, 0, 1) : new(weight, 0, 1, 0);

    public static Tally Sum(IEnumerable<Tally> tallies) => tallies.Aggregate(default(Tally), (sum, tally) => sum + tally);

    public static Tally[] Add(Tally[] earlier, Tally[] later) => [.. earlier.Zip(later, (first, second) => first + second)];

    public Tally Scaled(double factor) => this with { Goods = Goods * factor, Bads = Bads * factor };
}
