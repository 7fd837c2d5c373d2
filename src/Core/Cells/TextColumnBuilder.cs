using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace Scorecards.Core;

/// <summary>Collects a partition's column, finding repeated texts in an open-addressed hash table.</summary>
internal sealed class TextColumnBuilder
{
    // Up to seven bytes and their length fit one key, which then stands for the text with no comparison.
    private const int LongestInlineText = 7;
    private const ulong HashedKeyMark = 0xFFUL << 56;
    private const int PlaceBits = 28;
    private const int FirstTableSize = 256;

    private readonly ushort[] _codes;
    private int _rows;
    private int _distinct;
    private byte[] _texts = ArrayPool<byte>.Shared.Rent(1024);
    private int[] _starts = ArrayPool<int>.Shared.Rent(FirstTableSize);
    private Slot[] _table = NewTable(FirstTableSize);
    private int _tableSize = FirstTableSize;
    private int _shift = 64 - BitOperations.Log2(FirstTableSize);

    public TextColumnBuilder(int rowCount)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rowCount, Partition.MaxRows);
        _codes = GC.AllocateUninitializedArray<ushort>(rowCount);
        _starts[0] = 0;
    }

    /// <summary>Returns the code with which to <see cref="Repeat"/> the text.</summary>
    public ushort Add(string text)
    {
        Add(Encoding.UTF8.GetBytes(text));
        return _codes[_rows - 1];
    }

    public void Repeat(ushort code) => _codes[_rows++] = code;

    public void Add(ReadOnlySpan<byte> text) => _codes[_rows++] = FindOrInsert(KeyOf(text), text);

    /// <summary>Stands for a text in a buffer of under 256 MiB: a short one's own key, or else its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Ticket(ReadOnlySpan<byte> buffer, int start, int length) => length <= LongestInlineText && start + 8 <= buffer.Length
        ? InlineKey(BinaryPrimitives.ReadUInt64LittleEndian(buffer.Slice(start, 8)), length)
        : HashedKeyMark | ((ulong)start << PlaceBits) | (uint)length;

    /// <summary>Adds the texts of some <see cref="Ticket"/>s. Most are found at once, without a look at the buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAll(ReadOnlySpan<ulong> tickets, ReadOnlySpan<byte> buffer)
    {
        var codes = _codes.AsSpan(_rows, tickets.Length);
        var (table, shift) = (_table, _shift);
        _rows += tickets.Length;
        for (var i = 0; i < tickets.Length; i++)
        {
            var ticket = tickets[i];
            ref var slot = ref table[Home(ticket, shift)];
            if (slot.Key == ticket && ticket < HashedKeyMark)
            {
                codes[i] = slot.Code;
                continue;
            }

            codes[i] = Redeem(ticket, buffer);
            (table, shift) = (_table, _shift);
        }
    }

    public TextColumn Build()
    {
        var column = new TextColumn(_rows == _codes.Length ? _codes : _codes[.._rows], _texts[.._starts[_distinct]], _starts[..(_distinct + 1)]);
        ArrayPool<byte>.Shared.Return(_texts);
        ArrayPool<int>.Shared.Return(_starts);
        ArrayPool<Slot>.Shared.Return(_table);
        (_texts, _starts, _table) = ([], [], []);
        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong InlineKey(ulong bytes, int length) => (bytes & ((1UL << (8 * length)) - 1)) | ((ulong)(length + 1) << 56);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong KeyOf(ReadOnlySpan<byte> text)
    {
        if (text.Length > LongestInlineText)
        {
            return PortableHash.Of(text) | HashedKeyMark;
        }

        var bytes = 0UL;
        for (var i = 0; i < text.Length; i++)
        {
            bytes |= (ulong)text[i] << (8 * i);
        }

        return InlineKey(bytes, text.Length);
    }

    private static Slot[] NewTable(int size)
    {
        var table = ArrayPool<Slot>.Shared.Rent(size);
        table.AsSpan(0, size).Clear();
        return table;
    }

    private static void Reserve<T>(ref T[] array, int length)
    {
        if (length > array.Length)
        {
            var larger = ArrayPool<T>.Shared.Rent(Math.Max(length, 2 * array.Length));
            array.CopyTo(larger, 0);
            ArrayPool<T>.Shared.Return(array);
            array = larger;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Home(ulong key, int shift) => (int)(((key ^ (key >> 29)) * 0x9E3779B97F4A7C15) >> shift);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ushort Redeem(ulong ticket, ReadOnlySpan<byte> buffer)
    {
        const ulong Place = (1 << PlaceBits) - 1;
        if (ticket >= HashedKeyMark)
        {
            var text = buffer.Slice((int)((ticket >> PlaceBits) & Place), (int)(ticket & Place));
            return FindOrInsert(KeyOf(text), text);
        }

        var bytes = BitConverter.IsLittleEndian ? ticket : BinaryPrimitives.ReverseEndianness(ticket);
        return FindOrInsert(ticket, System.Runtime.InteropServices.MemoryMarshal.AsBytes(new ReadOnlySpan<ulong>(in bytes))[..((int)(ticket >> 56) - 1)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ushort FindOrInsert(ulong key, ReadOnlySpan<byte> text)
    {
        var index = Home(key, _shift);
        for (; _table[index].Key != 0; index = (index + 1) & (_tableSize - 1))
        {
            var held = _table[index].Code;
            if (_table[index].Key == key
                && (text.Length <= LongestInlineText || text.SequenceEqual(_texts.AsSpan(_starts[held].._starts[held + 1]))))
            {
                return held;
            }
        }

        var code = (ushort)_distinct++;
        _table[index] = new Slot(key, code);
        Reserve(ref _starts, _distinct + 1);
        Reserve(ref _texts, _starts[code] + text.Length);
        text.CopyTo(_texts.AsSpan(_starts[code]));
        _starts[_distinct] = _starts[code] + text.Length;
        if (3 * _distinct > _tableSize)
        {
            Grow();
        }

        return code;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow()
    {
        var (old, oldSize) = (_table, _tableSize);
        (_tableSize, _shift) = oldSize < 1 << 14 ? (oldSize * 4, _shift - 2) : (oldSize * 2, _shift - 1);
        _table = NewTable(_tableSize);
        foreach (var slot in old.AsSpan(0, oldSize))
        {
            if (slot.Key != 0)
            {
                var index = Home(slot.Key, _shift);
                while (_table[index].Key != 0)
                {
                    index = (index + 1) & (_tableSize - 1);
                }

                _table[index] = slot;
            }
        }

        ArrayPool<Slot>.Shared.Return(old);
    }

    [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 2)]
    private readonly record struct Slot(ulong Key, ushort Code);
}
