using Parquet;
using Parquet.Schema;

namespace Scorecards.Data;

/// <summary>A row group for each partition. Kept columns are text, so identifiers keep every digit.</summary>
[GenerateSerializer, Immutable, Alias("parquet-scores")]
internal sealed class ParquetScores : IScoreFormat
{
    public void WritePart(ScorePart part, string path) => WritePartAsync(part, path).GetAwaiter().GetResult();

    public async Task JoinAsync(string[] keptNames, Scorecard card, IReadOnlyList<string> parts, string path, CancellationToken cancellation)
    {
        var schema = Schema(keptNames, card);
        await using var file = File.Create(path);
        await using var writer = await ParquetWriter.CreateAsync(schema, file, cancellationToken: cancellation);
        foreach (var part in parts)
        {
            await using var reader = await ParquetFile.OpenReaderAsync(part, cancellation);
            using var from = reader.OpenRowGroupReader(0);
            using var to = writer.CreateRowGroup();
            foreach (var (source, field) in reader.Schema.DataFields.Zip(schema.DataFields))
            {
                await (field.ClrType == typeof(int) ? CopyAsync<int>(from, source, to, field, cancellation)
                    : field.ClrType == typeof(double) ? CopyAsync<double>(from, source, to, field, cancellation)
                    : CopyAsync<ReadOnlyMemory<char>>(from, source, to, field, cancellation));
            }
        }
    }

    private static async Task CopyAsync<T>(ParquetRowGroupReader from, DataField source, ParquetRowGroupWriter to, DataField field, CancellationToken cancellation)
        where T : struct
    {
        var values = new T?[from.RowCount];
        await from.ReadAsync<T>(source, values.AsMemory(), cancellationToken: cancellation);
        await to.WriteAsync<T>(field, values.AsMemory(), cancellationToken: cancellation);
    }

    private static ParquetSchema Schema(string[] keptNames, Scorecard card) => new(
        keptNames.Select(name => (DataField)new DataField<string>(name)).Concat(ScoreFormats.Columns(card).Select(name => name switch
        {
            "score" => new DataField<int?>(name),
            "pd" or ['p', '_', ..] => new DataField<double?>(name),
            _ => (DataField)new DataField<string>(name),
        })));

    private static async Task WritePartAsync(ScorePart part, string path)
    {
        var (rows, schema) = (part.Rows, Schema(part.KeptNames, part.Card));
        var fields = new Queue<DataField>(schema.DataFields);
        await using var file = File.Create(path);
        await using var writer = await ParquetWriter.CreateAsync(schema, file);
        using var group = writer.CreateRowGroup();
        foreach (var column in part.Kept)
        {
            var texts = column.Map(text => text.IsEmpty ? null : System.Text.Encoding.UTF8.GetString(text).Trim(' '));
            await group.WriteAsync(fields.Dequeue(), Each(row => texts[column.Codes[row]]));
        }

        await group.WriteAsync<int>(fields.Dequeue(), Each(row => rows.IsScored(row) ? rows.Score(row) : (int?)null).AsMemory());
        await group.WriteAsync<double>(fields.Dequeue(), Each(row => rows.IsScored(row) ? rows.Pd(row) : (double?)null).AsMemory());
        var reasons = Each(row => rows.IsScored(row) ? rows.Reasons(row, stackalloc int[Scorer.MostReasons]).ToArray() : []);
        for (var rank = 0; rank < Scorer.MostReasons; rank++)
        {
            await group.WriteAsync(fields.Dequeue(), Each(row => rank < reasons[row].Length ? part.Card.Characteristics[reasons[row][rank]].Reason : null));
        }

        await group.WriteAsync(fields.Dequeue(), Each(rows.Warnings));
        if (part.Card.Cutoff is { } cutoff)
        {
            await group.WriteAsync(fields.Dequeue(), Each(row => rows.IsScored(row) ? cutoff.Decision(rows.Score(row)) : null));
        }

        var probabilities = part.Card.Classes is null ? [] : Each(row => rows.IsScored(row) ? rows.Probabilities(row) : null);
        for (var level = 0; level < part.Card.Classes?.Levels.Length; level++)
        {
            await group.WriteAsync<double>(fields.Dequeue(), Each(row => probabilities[row]?[level]).AsMemory());
        }

        T[] Each<T>(Func<int, T> value) => [.. Enumerable.Range(0, rows.Count).Select(value)];
    }
}
