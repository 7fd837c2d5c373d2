using System.Numerics;
using System.Runtime.CompilerServices;

namespace Scorecards.Core.Rows;

/// <summary>
/// The bin codes of some rows, as a partition keeps them. Most characteristics have few bins, so when memory is short
/// two codes share a byte: the first half of the rows has the low bits, and the second half the high ones.
/// </summary>
internal sealed class HeldCodes : IPackable
{
    private const int PackedBits = 4;
    private const byte LargestPacked = (1 << PackedBits) - 1;

    private readonly byte[] _bytes;
    private readonly int _rows;

    public HeldCodes(byte[] codes)
        : this(codes, codes.Length) { }

    private HeldCodes(byte[] bytes, int rows)
    {
        _bytes = bytes;
        _rows = rows;
    }

    private bool IsPacked => _bytes.Length < _rows;

    /// <summary>A byte for each row. If the codes are packed, each call makes them anew.</summary>
    public byte[] OfRows() => IsPacked ? Unpack(_bytes, _rows) : _bytes;

    public object? Packed() =>
        IsPacked || _bytes.AsSpan().ContainsAnyExceptInRange((byte)0, LargestPacked)
            ? null
            : new HeldCodes(Pack(_bytes), _rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] Pack(byte[] codes)
    {
        var packed = codes[..((codes.Length + 1) / 2)];
        var second = codes.AsSpan(packed.Length);
        for (var at = 0; at < second.Length; at++)
        {
            packed[at] |= (byte)(second[at] << PackedBits);
        }

        return packed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] Unpack(byte[] packed, int rows)
    {
        var codes = GC.AllocateUninitializedArray<byte>(rows);
        var second = codes.AsSpan(packed.Length);
        var at = 0;
        for (; at + Vector<byte>.Count <= second.Length; at += Vector<byte>.Count)
        {
            var pairs = new Vector<byte>(packed, at);
            (pairs & new Vector<byte>(LargestPacked)).CopyTo(codes, at);
            (pairs >>> PackedBits).CopyTo(second[at..]);
        }

        for (; at < packed.Length; at++)
        {
            codes[at] = (byte)(packed[at] & LargestPacked);
            if (at < second.Length)
            {
                second[at] = (byte)(packed[at] >> PackedBits);
            }
        }

        return codes;
    }
}
