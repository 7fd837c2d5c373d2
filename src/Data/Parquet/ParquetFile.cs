using Parquet;
using Parquet.Schema;

namespace Scorecards.Data;

/// <summary>Cuts a Parquet file into slices: a row group each, or a part of a large one.</summary>
internal static class ParquetFile
{
    public static async Task<TableFile> OpenAsync(SourceFile file, TableRequest request, RunLog log, CancellationToken cancellation)
    {
        try
        {
            var stamp = Stamp(file.Path);
            await using var reader = await OpenReaderAsync(file.Path, cancellation);
            var fields = reader.Schema.Fields;
            var header = FileHeader.Of(file.Name, [.. fields.Select(field => IsFlat(field) && field.Name != "__index_level_0__" ? field.Name : null)]);
            if (fields.Where(field => !IsFlat(field)).Select(field => field.Name).ToList() is [_, ..] nested)
            {
                log.Warn($"{file.Name}: {Wording.List(nested)} hold lists or structures, and are not read.");
            }

            var (slices, rows, pieceRows) = (new List<FileSlice>(), 0L, request.RowsPerPartitionOf(fields.Count));
            foreach (var (index, group) in reader.RowGroups.Index())
            {
                RefuseOversized(file.Name, group.RowGroup);
                for (var first = 0; first < group.RowCount; first += pieceRows)
                {
                    var count = (int)Math.Min(pieceRows, group.RowCount - first);
                    slices.Add(new ParquetSlice { Header = header, Path = file.Path, Rows = count, RowsBeforeInFile = rows, Group = new RowGroupId(file.Path, stamp, index, pieceRows), Piece = first / pieceRows });
                    rows += count;
                }
            }

            log.Note($"{file.Name}: Parquet with {Wording.Count(reader.RowGroupCount, "row group")}.");
            return new TableFile(header, Delimiter: null, slices);
        }
        catch (Exception fault) when (fault is not (BadInputException or OperationCanceledException))
        {
            throw Damaged(file.Name, fault);
        }
    }

    public static Task<ParquetReader> OpenReaderAsync(string path, CancellationToken cancellation, bool hasWideDecimals = false) => ParquetReader.CreateAsync(
        new BufferedStream(Staging.OpenRead(path)), new ParquetOptions { UseDateOnlyTypeForDates = true, UseBigDecimal = hasWideDecimals }, leaveStreamOpen: false, cancellation);

    /// <summary>Changes when the file does.</summary>
    public static string Stamp(string path) => $"{new FileInfo(path).Length}/{File.GetLastWriteTimeUtc(path).Ticks}";

    public static BadInputException Damaged(string file, Exception fault) =>
        new($"{file} cannot be read as Parquet: {fault.Message}\n{(fault is NotSupportedException ? "Write that column another way, or export the table" : "It may be cut short. Export it again, or")} as CSV.");

    private static bool IsFlat(Parquet.Schema.Field field) => field is DataField { IsArray: false };

    private static void RefuseOversized(string file, Parquet.Meta.RowGroup group)
    {
        if (group.NumRows > Limits.RowGroupRows || group.Columns.Exists(column => column.MetaData?.TotalUncompressedSize > Limits.UnpackedPieceBytes))
        {
            throw new BadInputException(
                $"{file} has a row group past the limit of {Limits.RowGroupRows:N0} rows and {Limits.UnpackedPieceBytes >> 30} GiB a column.\nWrite it with smaller row groups.");
        }
    }
}
