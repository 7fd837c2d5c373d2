namespace Scorecards.Data;

/// <param name="Stamp">See <see cref="ParquetFile.Stamp"/>.</param>
/// <param name="PieceRows">The rows in each of its slices but the last.</param>
[GenerateSerializer, Immutable, Alias("row-group-id")]
internal sealed record RowGroupId(string Path, string Stamp, int Index, int PieceRows);

[GenerateSerializer, Immutable, Alias("parquet-slice")]
internal sealed record ParquetSlice : FileSlice
{
    [Id(0)]
    public required RowGroupId Group { get; init; }

    [Id(1)]
    public required int Piece { get; init; }

    protected override PartitionCells Read(int[] fields)
    {
        if (ParquetFile.Stamp(Path) != Group.Stamp)
        {
            throw Changed();
        }

        try
        {
            return new PartitionCells(new RowOrigins(Header.File, RowsBeforeInFile, Rows, Lines: null, new Dictionary<int, string>()), RowGroupDecoder.For(Group).Take(fields, Piece));
        }
        catch (Exception fault) when (fault is not (BadInputException or OutOfMemoryException))
        {
            throw ParquetFile.Damaged(Header.File, fault);
        }
    }
}
