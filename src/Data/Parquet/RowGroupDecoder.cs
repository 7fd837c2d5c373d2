using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace Scorecards.Data;

/// <summary>
/// A column of a row group can only be decoded whole, so the pieces of a large group wait here for the partitions
/// that are about to ask for them. Only the latest groups are remembered.
/// </summary>
internal sealed class RowGroupDecoder
{
    private const int GroupsRemembered = 2;
    private static readonly List<RowGroupDecoder> Recent = [];
    private static readonly MethodInfo DecodeOfType = typeof(RowGroupDecoder).GetMethod(nameof(DecodeAsync), BindingFlags.NonPublic | BindingFlags.Static)!;

    private readonly RowGroupId _id;
    private readonly Dictionary<(int Field, int Piece), TextColumn> _waiting = [];

    private RowGroupDecoder(RowGroupId id) => _id = id;

    public static RowGroupDecoder For(RowGroupId id)
    {
        lock (Recent)
        {
            if (Recent.Find(decoder => decoder._id == id) is not { } found)
            {
                Recent.Add(found = new RowGroupDecoder(id));
                Recent.RemoveRange(0, Math.Max(0, Recent.Count - GroupsRemembered));
            }

            return found;
        }
    }

    public TextColumn[] Take(int[] fields, int piece)
    {
        lock (_waiting)
        {
            try
            {
                Decode(hasWideDecimals: false);
            }
            catch (OverflowException)
            {
                // The digits of a decimal(38, 18) outgrow .NET's own from 80 billion. The wider type is slower.
                Decode(hasWideDecimals: true);
            }

            TextColumn[] columns = [.. fields.Select(field => _waiting[(field, piece)])];
            Array.ForEach(fields, field => _waiting.Remove((field, piece)));
            return columns;
        }

        // Partitions work on threads of their own, where waiting holds up nothing else.
        void Decode(bool hasWideDecimals) => DecodeAllAsync([.. fields.Where(field => !_waiting.ContainsKey((field, piece)))], hasWideDecimals).GetAwaiter().GetResult();
    }

    private static async Task<List<TextColumn>> DecodeAsync<T>(ParquetRowGroupReader group, DataField field, int pieceRows)
        where T : struct
    {
        var rows = (int)group.RowCount;
        var (values, definitions) = (new T[rows], field.MaxDefinitionLevel > 0 ? new int[rows] : null);
        await group.ReadRawAsync<T>(field, values, definitions is null ? default(Memory<int>?) : definitions, null);

        // Only cells that are not null have a value.
        var (pieces, next) = (new List<TextColumn>(), 0);
        for (var first = 0; first < rows; first += pieceRows)
        {
            var count = Math.Min(pieceRows, rows - first);
            var (builder, codes) = (new TextColumnBuilder(count), new Dictionary<T, ushort>());
            for (var row = first; row < first + count; row++)
            {
                if (definitions is not null && definitions[row] < field.MaxDefinitionLevel)
                {
                    builder.Add([]);
                }
                else if (values[next++] is var value && codes.TryGetValue(value, out var code))
                {
                    builder.Repeat(code);
                }
                else
                {
                    codes[value] = builder.Add(Text(field, value));
                }
            }

            pieces.Add(builder.Build());
        }

        return pieces;
    }

    private static string Text(DataField field, object value) => (field, value) switch
    {
        (_, Parquet.Data.BigDecimal wide) => TypedCell.Text(wide.UnscaledValue, wide.Scale),
        (TimeDataField time, _) => new TimeOnly(Convert.ToInt64(value, null) * time.Precision switch { TimeUnitPrecision.Millis => 1_000_000, TimeUnitPrecision.Micros => 1000, _ => 1 } / 100)
            .ToString("HH:mm:ss.FFFFFFF", System.Globalization.CultureInfo.InvariantCulture),
        _ => TypedCell.Text(value),
    };

    private async Task DecodeAllAsync(int[] fields, bool hasWideDecimals)
    {
        if (fields.Length == 0)
        {
            return;
        }

        await using var reader = await ParquetFile.OpenReaderAsync(_id.Path, CancellationToken.None, hasWideDecimals);
        using var group = reader.OpenRowGroupReader(_id.Index);
        foreach (var index in fields)
        {
            var field = (DataField)reader.Schema.Fields[index];
            if (field.ClrType == typeof(bool) && group.GetMetadata(field)?.MetaData?.Encodings.Contains(Parquet.Meta.Encoding.PLAIN) == false)
            {
                throw new NotSupportedException($"the truth values of column {Wording.Quote(field.Name)} are run-length encoded, as in data pages of version 2.");
            }

            var type = field.ClrType == typeof(string) ? typeof(ReadOnlyMemory<char>) : field.ClrType == typeof(byte[]) ? typeof(ReadOnlyMemory<byte>) : field.ClrType;
            var pieces = await (Task<List<TextColumn>>)DecodeOfType.MakeGenericMethod(type).Invoke(null, [group, field, _id.PieceRows])!;
            foreach (var (piece, column) in pieces.Index())
            {
                _waiting[(index, piece)] = column;
            }
        }
    }
}
