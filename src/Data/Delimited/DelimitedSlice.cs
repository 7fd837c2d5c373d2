using System.Buffers;
using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace Scorecards.Data;

/// <summary>A range of bytes that holds whole rows, with the hash by which a changed file is noticed.</summary>
[GenerateSerializer, Immutable, Alias("delimited-slice")]
internal sealed record DelimitedSlice : FileSlice
{
    /// <summary>About this many cells are split at a time, and then added column by column, which keeps each column's table in cache.</summary>
    private const int BatchCells = 500_000;

    [Id(0)]
    public required byte Delimiter { get; init; }

    [Id(1)]
    public required long Offset { get; init; }

    [Id(2)]
    public required int FirstLine { get; init; }

    [Id(3)]
    public int Length { get; init; }

    [Id(4)]
    public ulong Hash { get; init; }

    [Id(5)]
    public bool KeepsEmptyCells { get; init; }

    protected override PartitionCells Read(int[] fields)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(Length);
        try
        {
            using var stream = Staging.OpenRead(Path);
            stream.Position = Offset;
            var text = buffer.AsSpan(0, Length);
            return stream.ReadAtLeast(text, Length, throwOnEndOfStream: false) == Length && XxHash3.HashToUInt64(text) == Hash ? Parse(text, fields) : throw Changed();
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Deal(ReadOnlySpan<byte> text, ReadOnlySpan<Field> cells, int[] fields, Span<ulong> tickets, int stride)
    {
        for (var column = 0; column < fields.Length; column++)
        {
            var cell = cells[fields[column]];
            tickets[column * stride] = TextColumnBuilder.Ticket(text, cell.Start, cell.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PartitionCells Parse(Span<byte> text, int[] fields)
    {
        var width = Header.Names.Length;
        var builders = Array.ConvertAll(fields, _ => new TextColumnBuilder(Rows));
        var (lines, faults) = (new int[Rows], new Dictionary<int, string>());

        // An odd number of cache lines, so that the columns do not fall into the same cache sets.
        var (stride, cells) = (8 * ((Math.Min(BatchCells / Math.Max(fields.Length, 1), Rows) / 8) | 1), new Field[width]);
        var batch = ArrayPool<ulong>.Shared.Rent(stride * Math.Max(fields.Length, 1));
        for (int row = 0, at = 0, line = FirstLine, batched = 0; row < Rows;)
        {
            var record = Record.At(text, at, Delimiter, isLast: true).GetValueOrDefault();
            (at, lines[row], line) = (record.Next, line, line + record.Lines);
            if (record.IsBlank(text, Delimiter, KeepsEmptyCells))
            {
                continue;
            }

            var count = FieldSplitter.Split(text, record, Delimiter, cells, out var used);
            if (count < width || used > width)
            {
                // Any cell but the first may have shifted. That one is often the id, which helps to find the row.
                faults[row] = Ragged(count < width ? count : used, width);
                cells.AsSpan(1).Clear();
            }

            Deal(text, cells, fields, batch.AsSpan(batched++), stride);
            if (++row == Rows || batched == stride)
            {
                for (var column = 0; column < fields.Length; column++)
                {
                    builders[column].AddAll(batch.AsSpan(column * stride, batched), text);
                }

                batched = 0;
            }
        }

        ArrayPool<ulong>.Shared.Return(batch);
        return new PartitionCells(new RowOrigins(Header.File, RowsBeforeInFile, Rows, lines, faults), Array.ConvertAll(builders, builder => builder.Build()));
    }

    private static string Ragged(int count, int width) =>
        $"the row has {Wording.Count(count, "field")}, but the header has {width}.\n"
        + (count < width ? "Complete the row or remove it." : "Put quotes around any value that holds the delimiter, or name the extra column.");
}
