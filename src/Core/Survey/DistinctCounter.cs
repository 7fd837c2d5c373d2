using System.Numerics;

namespace Scorecards.Core;

/// <summary>Estimates a number of distinct values to about 2% in 4 KB (HyperLogLog), whatever their order.</summary>
[GenerateSerializer, Immutable, Alias("distinct-counter")]
internal sealed record DistinctCounter(byte[] Registers)
{
    private const int IndexBits = 12;
    private const int Size = 1 << IndexBits;

    public static DistinctCounter Empty() => new(new byte[Size]);

    public void Add(ulong hash)
    {
        ref var register = ref Registers[hash & (Size - 1)];
        register = Math.Max(register, (byte)(BitOperations.LeadingZeroCount(hash | (Size - 1)) + 1));
    }

    public DistinctCounter Merge(DistinctCounter other)
    {
        var merged = new byte[Size];
        for (var i = 0; i < Size; i++)
        {
            merged[i] = Math.Max(Registers[i], other.Registers[i]);
        }

        return new DistinctCounter(merged);
    }

    public long Estimate()
    {
        var harmonic = 0.7213 / (1 + (1.079 / Size)) * Size * Size / Registers.Sum(register => Math.ScaleB(1, -register));
        var unused = Registers.AsSpan().Count((byte)0);

        // For few values the share of unused registers is the better guide.
        return (long)Math.Round(harmonic <= 2.5 * Size && unused > 0 ? Size * Math.Log((double)Size / unused) : harmonic);
    }
}
