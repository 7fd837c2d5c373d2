using System.Text;

namespace Scorecards.Data;

/// <summary>How a delimited file is laid out, as its first rows show.</summary>
/// <param name="Names">As <see cref="FileHeader.Names"/>.</param>
/// <param name="DataStart">The byte at which rows of data begin.</param>
/// <param name="DataLine">The line on which they begin.</param>
/// <param name="Remarks">What was passed over, for the user.</param>
internal sealed record Layout(char Delimiter, string?[] Names, int DataStart, int DataLine, string[] Remarks)
{
    private const int RowsExamined = 200;

    /// <summary>On a tie the earlier wins: commas also occur inside numbers and names.</summary>
    private static readonly char[] Delimiters = ['\t', ';', '|', ','];

    /// <param name="isWhole">Whether <paramref name="text"/> is the whole file.</param>
    /// <param name="isSheet">Whether it came from a workbook, whose cells cannot shift.</param>
    public static Layout Detect(string file, byte[] text, bool isWhole, InputSpec input, bool isSheet)
    {
        var (start, line) = (text is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0, 1);
        var opening = Encoding.UTF8.GetString(text, start, Math.Min(text.Length - start, 12)).Split('\r', '\n')[0];
        char? declared = opening.Replace("\"", "", StringComparison.Ordinal) is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', < '\u0080' and var mark, ..] ? mark : null;
        for (; line <= (input.SkipRows ?? (declared is null ? 0 : 1)) && start < text.Length; line++)
        {
            start = Record.At(text, start, delimiter: 0, isLast: true)!.Value.Next;
        }

        var stated = input.Delimiter ?? declared;
        var readings = (stated is { } only ? [only] : Delimiters).Select(delimiter => new Reading(delimiter, Rows(text, start, line, delimiter, isWhole))).ToList();
        var chosen = readings.Where(reading => reading.Agreement > 0.5 && reading.HeaderIndex(input) is not null).MaxBy(reading => reading.Agreement)
            ?? readings.Where(reading => reading.Rows is [{ Cells.Length: > 1 }, ..]).MaxBy(reading => reading.Rows[0].Cells.Length)
            ?? (stated is null && new Reading(' ', Rows(text, start, line, ' ', isWhole)) is { Agreement: > 0.8 } spaced && spaced.HeaderIndex(input) is not null ? spaced : null)
            ?? OneColumn(readings, text);
        if (chosen.Rows.Count == 0)
        {
            throw isWhole && Record.At(text, start, (byte)chosen.Delimiter, isLast: true) is { Fault: RecordFault.None }
                ? new BadInputException($"{file} is empty. Export it again.")
                : DelimitedFile.Unending(file, line);
        }

        return Of(chosen, chosen.HeaderIndex(input) ?? 0, input, isSheet);
    }

    private static Reading OneColumn(List<Reading> readings, byte[] text) => readings.Count > 1 && text.Contains((byte)',') ? readings[1] : readings[^1];

    private static Layout Of(Reading reading, int headerIndex, InputSpec input, bool isSheet)
    {
        var header = reading.Rows[headerIndex];
        if (input.Header == false)
        {
            return new Layout(reading.Delimiter, [.. Enumerable.Repeat("", Math.Max(reading.UsedWidth, header.UsedWidth))], header.Record.Start, header.Line, ["no header, so its columns are column1, column2 and so on"]);
        }

        List<string> remarks = headerIndex > 0 ? [$"the header on line {header.Line}, under {Wording.Count(headerIndex, "title row")}"] : [];

        // Past the last name, a column that most rows fill is data. A stray value there is a comment in a sheet, but in text a sign of shifted cells.
        var width = Math.Max(header.UsedWidth, Math.Min(header.Cells.Length, reading.Rows.Skip(headerIndex).Select(row => row.UsedWidth).Order().ElementAt((reading.Rows.Count - headerIndex) / 2)));
        string?[] names = [.. header.Cells.Take(width), .. new string?[isSheet ? header.Cells.Length - width : 0]];
        if (reading.HasRowNames(headerIndex))
        {
            names = ["", .. names];
        }

        if (names is ["" or "Unnamed: 0", _, ..] && reading.Rows.Skip(headerIndex + 1).All(row => long.TryParse(row.Cells[0], out _)))
        {
            names[0] = null;
            remarks.Add("an unnamed first column of row numbers, which is ignored");
        }

        return new Layout(reading.Delimiter, names, header.Record.Next, header.Line + header.Record.Lines, [.. remarks]);
    }

    private static List<Row> Rows(byte[] text, int start, int line, char delimiter, bool isWhole)
    {
        var rows = new List<Row>();
        while (start < text.Length && rows.Count < RowsExamined && Record.At(text, start, (byte)delimiter, isWhole) is { Fault: RecordFault.None } record)
        {
            if (!record.IsBlank(text, (byte)delimiter))
            {
                rows.Add(new Row(record, line, text[start] == '"', FieldSplitter.Texts(text, record, (byte)delimiter)));
            }

            (start, line) = (record.Next, line + record.Lines);
        }

        return rows;
    }

    private sealed record Row(Record Record, int Line, bool StartsQuoted, string[] Cells)
    {
        public int Filled => Cells.Count(cell => cell.Length > 0);

        public int UsedWidth => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

        public bool LooksLikeData => 3 * Cells.Count(cell => NumberText.TryParse(cell.Replace(',', '.'), out _)) > UsedWidth;
    }

    /// <summary>The first rows as one delimiter splits them.</summary>
    private sealed class Reading
    {
        public Reading(char delimiter, List<Row> rows)
        {
            (Delimiter, Rows) = (delimiter, rows);
            var usual = rows.Where(row => row.Cells.Length > 1).GroupBy(row => row.Cells.Length).MaxBy(alike => alike.Count());
            Agreement = usual is null ? 0 : (double)usual.Count() / rows.SkipWhile(row => row.Cells.Length == 1).Count() * (usual.Count() > 1 || rows.Count == 1 ? 1 : 0);

            // Rows that a delimiter leaves whole count against it a little, so that a header is not mistaken for a title.
            Agreement -= 0.01 * rows.TakeWhile(row => row.Cells.Length == 1).Count();
            UsedWidth = usual?.Max(row => row.UsedWidth) ?? 1;
        }

        public char Delimiter { get; }

        public List<Row> Rows { get; }

        /// <summary>About the share of rows that have the usual number of fields.</summary>
        public double Agreement { get; }

        public int UsedWidth { get; }

        /// <summary>The first row that spans the table; those above are titles. Null if passing over rows would lead to one of data.</summary>
        public int? HeaderIndex(InputSpec input)
        {
            var index = input.SkipRows is not null || input.Header == false ? 0 : Enumerable.Range(0, Rows.Count).FirstOrDefault(
                i => Rows[i].UsedWidth >= UsedWidth || HasRowNames(i)
                    ? 2 * Rows[i].Filled >= UsedWidth
                    : Rows[i].Cells.Length >= UsedWidth && Rows[i].Filled > 2 && 2 * Rows[i].Filled > UsedWidth);
            return index > 0 && Rows[index].LooksLikeData ? null : index;
        }

        /// <summary>R writes a header one short of its rows, which begin with their numbers: in order, or else in quotes.</summary>
        public bool HasRowNames(int header)
        {
            var data = Rows.Skip(header + 1).ToList();
            return data.Count > 2
                && data.TrueForAll(row => row.Cells.Length == Rows[header].Cells.Length + 1)
                && data.Exists(row => row.UsedWidth == row.Cells.Length)
                && data.Select((row, i) => long.TryParse(row.Cells[0], out var number) && (number == i + 1 || row.StartsQuoted)).All(isRowNumber => isRowNumber);
        }
    }
}
