namespace Scorecards.Core;

/// <summary>Exact counts of goods and bads over one column, small whatever the number of rows.</summary>
/// <param name="Special">In the order of the column's special codes.</param>
/// <param name="Numbers">By <see cref="DecimalKey"/>, less <paramref name="DroppedDigits"/>.</param>
/// <param name="Spellings">By level, as it is spelled.</param>
[GenerateSerializer, Immutable, Alias("histogram")]
internal sealed record Histogram(Tally Missing, Tally[] Special, SortedTallies Numbers, int DroppedDigits, Dictionary<string, Tally> Spellings)
{
    public const int MostBuckets = 8192;

    public Tally Total() => Missing + Tally.Sum(Special) + Tally.Sum(Numbers.Tallies) + Tally.Sum(Spellings.Values);

    /// <summary>Each level under its commonest spelling, in ordinal order.</summary>
    public (string Level, Tally Tally)[] Levels() => [.. Spellings
        .OrderByDescending(spelling => spelling.Value.Rows).ThenBy(spelling => spelling.Key, StringComparer.Ordinal)
        .GroupBy(spelling => TextKey.OfLevel(spelling.Key))
        .OrderBy(level => level.Key, StringComparer.Ordinal)
        .Select(level => (level.First().Key, Tally.Sum(level.Select(spelling => spelling.Value))))];

    public Histogram Merge(Histogram later)
    {
        var dropped = Math.Max(DroppedDigits, later.DroppedDigits);
        var spellings = new Dictionary<string, Tally>(Spellings);
        foreach (var (spelling, tally) in later.Spellings)
        {
            spellings[spelling] = spellings.GetValueOrDefault(spelling) + tally;
        }

        var numbers = Dropping(dropped).Numbers.Merge(later.Dropping(dropped).Numbers);
        return new Histogram(Missing + later.Missing, Tally.Add(Special, later.Special), numbers, dropped, spellings).WithinLimit();
    }

    /// <summary>Drops the fewest digits that will do, which depends on the values alone and not on their order or partitions.</summary>
    public Histogram WithinLimit()
    {
        var (tooFew, enough) = (DroppedDigits, DecimalKey.Digits - 1);
        if (Numbers.Count <= MostBuckets || tooFew == enough)
        {
            return this;
        }

        // From the coarsest, where buckets are few and quick to count.
        while (enough - 1 > tooFew && !HasTooManyBuckets(enough - 1))
        {
            enough--;
        }

        return Dropping(enough);
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    private bool HasTooManyBuckets(int dropped)
    {
        var (buckets, end, width) = (0, long.MinValue, (long)NumberText.PowersOfTen[dropped]);
        for (var i = 0; i < Numbers.Count && buckets <= MostBuckets; i++)
        {
            if (Numbers.Keys[i] >= end)
            {
                (buckets, end) = (buckets + 1, DecimalKey.DropDigits(Numbers.Keys[i], dropped) + width);
            }
        }

        return buckets > MostBuckets;
    }

    private Histogram Dropping(int digits) =>
        digits == DroppedDigits ? this : this with { Numbers = Numbers.Regroup(key => DecimalKey.DropDigits(key, digits)), DroppedDigits = digits };
}
