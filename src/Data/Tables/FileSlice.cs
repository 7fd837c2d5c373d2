namespace Scorecards.Data;

/// <summary>Some rows of one file.</summary>
[GenerateSerializer, Immutable, Alias("file-slice")]
internal abstract record FileSlice : IPartitionSource
{
    [Id(0)]
    public required FileHeader Header { get; init; }

    [Id(1)]
    public required string Path { get; init; }

    [Id(2)]
    public required int Rows { get; init; }

    [Id(3)]
    public required long RowsBeforeInFile { get; init; }

    [Id(4)]
    public long RowsBefore { get; init; }

    public PartitionCells Read(IReadOnlyList<string> columns)
    {
        try
        {
            return Read(Header.FieldsOf(columns));
        }
        catch (Exception gone) when (gone is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Changed();
        }
    }

    /// <param name="fields">Positions within a row.</param>
    protected abstract PartitionCells Read(int[] fields);

    protected BadInputException Changed() => new($"{Header.File} changed while it was being read.\nRun again once nothing is writing to it.");
}
