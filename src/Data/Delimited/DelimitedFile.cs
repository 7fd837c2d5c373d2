using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace Scorecards.Data;

/// <summary>Cuts delimited UTF-8 text into slices of whole rows. It looks for row ends only, and parses no cell.</summary>
internal sealed class DelimitedFile
{
    private const int SliceBytes = 32 << 20;

    private readonly List<FileSlice> _slices = [];
    private readonly XxHash3 _hash = new();
    private readonly int _rowsPerSlice;
    private DelimitedSlice _open;
    private int _rows;
    private int _line;
    private long _blankRows;

    private DelimitedFile(DelimitedSlice first, int rowsPerSlice) => (_open, _line, _rowsPerSlice) = (first, first.FirstLine, rowsPerSlice);

    /// <param name="encoding">What the file was saved in, for the user; null for a sheet of a workbook.</param>
    public static TableFile Open(SourceFile file, TableRequest request, string? encoding, RunLog log, CancellationToken cancellation)
    {
        using var stream = Staging.OpenRead(file.Path);
        var opening = new byte[Math.Min(stream.Length, Limits.RowBytes)];
        stream.ReadExactly(opening);
        var layout = Layout.Detect(file.Name, opening, opening.Length == stream.Length, request.Input, isSheet: encoding is null);
        var header = FileHeader.Of(file.Name, layout.Names);

        var first = new DelimitedSlice
        {
            Header = header,
            Path = file.Path,
            Rows = 0,
            RowsBeforeInFile = 0,
            Delimiter = (byte)layout.Delimiter,
            Offset = layout.DataStart,
            FirstLine = layout.DataLine,
            KeepsEmptyCells = !header.Columns().ExceptBy(request.OptionalColumns.Select(TextKey.OfName), TextKey.OfName).Any(),
        };
        var slicer = new DelimitedFile(first, request.RowsPerPartitionOf(layout.Names.Length));
        stream.Position = layout.DataStart;
        slicer.Cut(stream, cancellation);

        List<string> remarks = encoding is null ? [] : [$"{encoding.ToUpperInvariant()} text separated by {NameOf(layout.Delimiter)}"];
        remarks.AddRange(slicer._blankRows > 0 ? [.. layout.Remarks, $"{Wording.Count(slicer._blankRows, "blank row")} passed over"] : layout.Remarks);
        if (remarks.Count > 0)
        {
            log.Note($"{file.Name}: {string.Join("; ", remarks)}.");
        }

        return new TableFile(header, layout.Delimiter, slicer._slices);
    }

    public static BadInputException Unending(string file, int line) => new(
        $"{file}, line {line:N0}: a quote is opened and not closed, or the row is longer than the limit of {Limits.RowBytes >> 20} MiB.\n"
        + "Close or remove the quote, or shorten the field.");

    private static string NameOf(char delimiter) => delimiter switch
    {
        ',' => "commas",
        ';' => "semicolons",
        '\t' => "tabs",
        '|' => "bars",
        ' ' => "spaces",
        _ => Wording.Quote($"{delimiter}"),
    };

    private void Cut(Stream stream, CancellationToken cancellation)
    {
        var (buffer, held) = (new byte[1 << 18], 0);
        for (var isLast = false; !isLast;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (held == buffer.Length)
            {
                Array.Resize(ref buffer, held < Limits.RowBytes ? 2 * held : throw Unending(_open.Header.File, _line));
            }

            var offset = stream.Position - held;
            held += stream.ReadAtLeast(buffer.AsSpan(held), buffer.Length - held, throwOnEndOfStream: false);
            isLast = held < buffer.Length;
            var taken = TakeRows(buffer.AsSpan(0, held), offset, isLast);
            buffer.AsSpan(taken..held).CopyTo(buffer);
            held -= taken;
        }

        Close(stream.Position);
    }

    /// <returns>The bytes of the whole rows in the text.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeRows(ReadOnlySpan<byte> text, long offset, bool isLast)
    {
        var (at, hashed) = (0, 0);
        while (at < text.Length && Record.At(text, at, _open.Delimiter, isLast) is { } record)
        {
            if (record.Fault != RecordFault.None)
            {
                throw Unending(_open.Header.File, _line + record.Lines - 1);
            }

            var isBlank = record.IsBlank(text, _open.Delimiter, _open.KeepsEmptyCells);
            (at, _line, _rows, _blankRows) = (record.Next, _line + record.Lines, _rows + (isBlank ? 0 : 1), _blankRows + (isBlank ? 1 : 0));
            if (_rows == _rowsPerSlice || offset + at - _open.Offset >= SliceBytes)
            {
                _hash.Append(text[hashed..at]);
                hashed = at;
                Close(offset + at);
            }
        }

        _hash.Append(text[hashed..at]);
        return at;
    }

    private void Close(long end)
    {
        if (_rows > 0)
        {
            _slices.Add(_open with { Rows = _rows, Length = (int)(end - _open.Offset), Hash = _hash.GetCurrentHashAsUInt64() });
        }

        _open = _open with { RowsBeforeInFile = _open.RowsBeforeInFile + _rows, Offset = end, FirstLine = _line };
        _rows = 0;
        _hash.Reset();
    }
}
