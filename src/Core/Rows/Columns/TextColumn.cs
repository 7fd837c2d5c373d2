using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Scorecards.Core.Basics;

namespace Scorecards.Core.Rows;

/// <summary>A column of texts, which are held as UTF-8.</summary>
/// <param name="words">
/// For each code a <see cref="ShortText"/>, or a word whose low 16 bits are an index of <paramref name="longStarts"/>.
/// </param>
/// <param name="narrowCodes">They take the place of <paramref name="codes"/> if that is null.</param>
internal sealed class TextColumn(
    ushort[]? codes,
    ulong[] words,
    byte[] longTexts,
    int[] longStarts,
    byte[]? narrowCodes = null
) : PartitionColumn(codes, narrowCodes)
{
    public ReadOnlySpan<ulong> Words => words;

    public override int DistinctCount => words.Length;

    protected override long ValueBytes => (8L * words.Length) + longTexts.Length + (4L * longStarts.Length);

    public static TextColumn Blank(int rows) => new(new ushort[rows], [ShortText.Pack([])], [], []);

    /// <summary>A column of one row, which has no repeats to find.</summary>
    public static TextColumn OfOne(string text)
    {
        var utf8 = Encoding.UTF8.GetBytes(text);
        return utf8.Length <= ShortText.Longest
            ? new TextColumn([0], [ShortText.Pack(utf8)], [], [])
            : new TextColumn([0], [ShortText.Elsewhere], utf8, [0, utf8.Length]);
    }

    /// <summary>A column of values that are neither numbers nor dates, such as truth values.</summary>
    public static TextColumn Spelling<T>(DistinctValues<T> values, Func<T, string> spell)
    {
        var builder = new TextColumnBuilder(values.Codes.Length);
        var textCodes = new ushort?[values.Values.Length];
        foreach (var code in values.Codes)
        {
            if (textCodes[code] is { } known)
            {
                builder.Repeat(known);
            }
            else
            {
                textCodes[code] = builder.Add(code == values.NullCode ? "" : spell(values.Values[code]));
            }
        }

        return builder.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override ReadOnlySpan<byte> Utf8(int code)
    {
        var word = words[code];
        if (word < ShortText.Elsewhere)
        {
            // .NET runs on little-endian processors, where a word's bytes lie in the order of its text.
            return MemoryMarshal.AsBytes(words.AsSpan(code, 1))[..(int)(word >> 56)];
        }

        var index = (ushort)word;
        return longTexts.AsSpan(longStarts[index]..longStarts[index + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ReadNumbers(CellReader reader, Span<double> ofCode)
    {
        if (reader.Column.Type != ColumnType.Numeric)
        {
            ofCode.Fill(double.NaN);
            return;
        }

        var mark = reader.Column.Decimal;
        var hasNoUnit = reader.Column.Unit is null;
        for (var code = 0; code < ofCode.Length; code++)
        {
            if (hasNoUnit && ShortText.TryParse(words[code], mark, out var number, out _) && !reader.IsCode(number))
            {
                ofCode[code] = number;
                continue;
            }

            var cell = reader.Read(Utf8(code));
            ofCode[code] = cell.Kind == CellKind.Number ? cell.Number : double.NaN;
        }
    }

    protected override PartitionColumn Recoded(ushort[] newCodes, ushort[] oldCodes) =>
        new TextColumn(newCodes, Array.ConvertAll(oldCodes, code => words[code]), longTexts, longStarts);
}
