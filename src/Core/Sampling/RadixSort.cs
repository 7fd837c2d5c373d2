using System.Buffers;
using System.Runtime.CompilerServices;

namespace Scorecards.Core;

/// <summary>A stable sort, so that equal keys add up in row order on every runtime. The built-in one is not stable, and is slower here.</summary>
internal static class RadixSort
{
    /// <summary>Sorts the keys in place, and returns the index that each had before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Sort(Span<long> keys)
    {
        var count = keys.Length;
        var order = new int[count];
        var differing = 0L;
        for (var i = 0; i < count; i++)
        {
            order[i] = i;
            differing |= keys[i] ^ keys[0];
        }

        var (spareKeys, spareOrder) = (ArrayPool<long>.Shared.Rent(count), ArrayPool<int>.Shared.Rent(count));
        Span<int> starts = stackalloc int[256];
        for (var shift = 0; shift < 64; shift += 8)
        {
            if ((byte)(differing >> shift) == 0)
            {
                continue;
            }

            starts.Clear();
            foreach (var key in keys)
            {
                starts[Digit(key, shift)]++;
            }

            for (int digit = 0, start = 0; digit < starts.Length; digit++)
            {
                (starts[digit], start) = (start, start + starts[digit]);
            }

            for (var i = 0; i < count; i++)
            {
                var to = starts[Digit(keys[i], shift)]++;
                (spareKeys[to], spareOrder[to]) = (keys[i], order[i]);
            }

            spareKeys.AsSpan(0, count).CopyTo(keys);
            spareOrder.AsSpan(0, count).CopyTo(order);
        }

        ArrayPool<long>.Shared.Return(spareKeys);
        ArrayPool<int>.Shared.Return(spareOrder);
        return order;
    }

    private static byte Digit(long key, int shift) => (byte)((key ^ long.MinValue) >> shift);
}
