using System.Text;

namespace Scorecards.Core;

/// <summary>
/// One column of a partition: each distinct text once, as UTF-8 in order of first appearance, and a code for each row.
/// Every file format arrives in this form, so a cell means the same wherever it came from, and is understood
/// once for all the rows that share it.
/// </summary>
internal sealed class TextColumn(ushort[] codes, byte[] texts, int[] starts)
{
    public ushort[] Codes => codes;

    public int DistinctCount => starts.Length - 1;

    public long Bytes => (2L * codes.Length) + texts.Length + (4L * starts.Length);

    public ReadOnlySpan<byte> Utf8(int code) => texts.AsSpan(starts[code], starts[code + 1] - starts[code]);

    public string Text(int code) => Encoding.UTF8.GetString(Utf8(code));

    public int FirstRowOf(int code) => codes.AsSpan().IndexOf((ushort)code);

    /// <summary>The number of rows that hold each distinct text.</summary>
    public int[] Frequencies()
    {
        var frequencies = new int[DistinctCount];
        foreach (var code in codes)
        {
            frequencies[code]++;
        }

        return frequencies;
    }

    /// <summary>Applies a function to each distinct text; the result is indexed by code.</summary>
    public T[] Map<T>(Func<ReadOnlySpan<byte>, T> understand)
    {
        var meanings = new T[DistinctCount];
        for (var code = 0; code < meanings.Length; code++)
        {
            meanings[code] = understand(Utf8(code));
        }

        return meanings;
    }
}
