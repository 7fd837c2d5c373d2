using System.Runtime.CompilerServices;

namespace Scorecards.Data;

/// <summary>Pages whose rows are not yet counted. A partition holds them while the file is opened.</summary>
/// <param name="File">What messages call the file.</param>
[GenerateSerializer, Immutable, Alias("sas-page-run")]
internal sealed record SasPageRun(string File, string Path, SasLayout Layout, int FirstPage, int Pages)
    : IPartitionSource
{
    public long RowsBefore => 0;

    public PartitionCells Read(IReadOnlyList<string> columns) =>
        throw new InvalidOperationException("A run of pages has no cells until it is cut into slices.");

    public SasScan Scan()
    {
        using var rows = new SasRows(Path, Layout, FirstPage, Pages);
        var rowsOfPages = new int[Pages];
        var kinds = new int[Layout.Fields.Length];
        var cutTexts = new long[Layout.Fields.Length];
        var row = new byte[Layout.RowBytes];
        try
        {
            while (rows.NextPage())
            {
                rowsOfPages[rows.Page - FirstPage] = rows.Count;
                for (var index = 0; index < rows.Count; index++)
                {
                    rows.CopyRow(index, row);
                    Note(row, kinds, cutTexts);
                }
            }
        }
        catch (InvalidDataException damage)
        {
            throw SasFaults.Damaged(File, damage.Message, rows.Page);
        }

        return new SasScan(rowsOfPages, kinds, [.. rows.TextBlocks], cutTexts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Note(ReadOnlySpan<byte> row, int[] kinds, long[] cutTexts)
    {
        var fields = Layout.Fields;
        var isBigEndian = Layout.Header.Words.IsBigEndian;
        for (var column = 0; column < fields.Length; column++)
        {
            var field = fields[column];
            if (field.Type == SasType.Text)
            {
                cutTexts[column] += SasTexts.IsCutUtf8(row.Slice(field.Offset, field.Width)) ? 1 : 0;
                continue;
            }

            var number = SasNumbers.Read(row.Slice(field.Offset, field.Width), isBigEndian);
            if (double.IsNaN(number))
            {
                kinds[column] |= 1 << SasNumbers.KindOfMissing(number);
            }
        }
    }
}
