using System.Numerics;
using System.Runtime.CompilerServices;

namespace Scorecards.Core.Rows;

/// <summary>Estimates a number of distinct values to about 2% in 4 KB (HyperLogLog), whatever their order.</summary>
[GenerateSerializer, Immutable, Alias("distinct-counter")]
internal sealed record DistinctCounter(byte[] Registers)
{
    private const int IndexBits = 12;
    private const int Size = 1 << IndexBits;

    /// <summary>This corrects the bias of the harmonic mean for a table of this size.</summary>
    private const double Alpha = 0.7213 / (1 + (1.079 / Size));

    /// <summary>It stands for every counter that nothing was added to, and so nothing may be added to it.</summary>
    public static DistinctCounter None { get; } = Empty();

    public static DistinctCounter Empty() => new(new byte[Size]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong hash)
    {
        ref var register = ref Registers[hash & (Size - 1)];
        register = (byte)Math.Max(register, BitOperations.LeadingZeroCount(hash | (Size - 1)) + 1);
    }

    public DistinctCounter Merge(DistinctCounter other)
    {
        Span<byte> merged = stackalloc byte[Size];
        for (var i = 0; i < Size; i += Vector<byte>.Count)
        {
            Vector.Max(new Vector<byte>(Registers, i), new Vector<byte>(other.Registers, i)).CopyTo(merged[i..]);
        }

        // Most merges change nothing. Their copies would lie as gaps among the cells, which are read at the same time.
        return merged.SequenceEqual(Registers) ? this : new DistinctCounter([.. merged]);
    }

    public long Estimate()
    {
        var shares = 0.0;
        foreach (var register in Registers)
        {
            shares += 1.0 / (1L << register);
        }

        var harmonic = Alpha * Size * Size / shares;
        var unused = Registers.AsSpan().Count((byte)0);

        // For few values the share of unused registers is the better guide.
        var areFew = harmonic <= 2.5 * Size && unused > 0;
        return (long)Math.Round(areFew ? Size * Math.Log((double)Size / unused) : harmonic);
    }
}
