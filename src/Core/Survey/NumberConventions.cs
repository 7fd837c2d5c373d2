namespace Scorecards.Core;

/// <summary>Settles each column's decimal mark from its own cells, then from the rest of the table. It never guesses.</summary>
/// <param name="stated">The mark that the user gave for the whole table.</param>
internal sealed class NumberConventions(TableSchema table, IReadOnlyList<ColumnSurvey> numericColumns, DecimalMark? stated)
{
    public const string Remedy = "Say which with `--decimal point` or `--decimal comma`, or with `decimal` for this column in the spec.";

    /// <param name="learned">The mark under which the model met commas in this column.</param>
    /// <param name="isScoring">A file to score may be a single row, with no evidence to offer.</param>
    public DecimalMark MarkOf(ColumnSurvey column, DecimalMark? learned = null, bool isScoring = false)
    {
        if ((stated ?? Shown(column)) is { } mark)
        {
            return mark;
        }

        var doubtfulComma = column.First(Clue.DoubtfulComma);
        if ((doubtfulComma ?? column.First(Clue.DoubtfulPoint)) is not { } doubtful)
        {
            return DecimalMark.Point;
        }

        // Programs that separate fields with commas, and formats that type their numbers, write decimal points.
        if (doubtfulComma is null && table.Delimiter is null or ',' && learned is null)
        {
            return DecimalMark.Point;
        }

        var others = numericColumns.Select(Shown).OfType<DecimalMark>().Distinct().ToList();
        if (others is [var agreed])
        {
            return agreed;
        }

        // A model that learned decimal commas from one file says nothing about a point in a comma-separated one, nor the reverse.
        var usual = table.Delimiter == ';' ? DecimalMark.Comma : DecimalMark.Point;
        var contradicts = doubtfulComma is null ? table.Delimiter is ',' or null && learned != usual : table.Delimiter == ';' && learned != usual;
        if (learned is { } remembered && !contradicts)
        {
            return remembered;
        }

        return isScoring && doubtfulComma is null && usual == DecimalMark.Point
            ? DecimalMark.Point
            : throw new BadInputException(
                $"{doubtful.In(column.Name)} is ambiguous: the {(doubtfulComma is null ? "point" : "comma")} may mark decimals or "
                + $"group thousands, and no other number in the table shows which.\n{Remedy}");
    }

    /// <summary>Refuses a numeric column that holds a word, or a number written with the other mark.</summary>
    public static void RefuseUnreadable(ColumnSurvey column, DecimalMark mark)
    {
        if (column.Rows(Clue.Word) > 0)
        {
            throw ColumnTyping.StrayWords(column);
        }

        if (column.First(mark == DecimalMark.Point ? Clue.Comma : Clue.Point) is { } odd)
        {
            throw new BadInputException(
                $"{odd.In(column.Name)} is not a number with a decimal {mark.ToString().ToLowerInvariant()}, which is how the column is read.\n"
                + "Write the whole column one way, and check `--decimal` if you gave it.");
        }
    }

    /// <summary>Refuses numbers that are not on one scale, and tells of any sign that changes or hides a number's meaning.</summary>
    public static void CheckUnits(ColumnSurvey column, RunLog log)
    {
        if (column.Units.Count == 0)
        {
            return;
        }

        var (unit, first) = column.Units.First();
        if (column.Units.Values.Skip(1).FirstOrDefault() is { } other)
        {
            throw new BadInputException(
                $"{other.In(column.Name)} is in another unit than {Wording.Quote(first.Text)} ({first.Place}).\nConvert the column to one unit.");
        }

        if (unit == NumberText.Percent && first.Rows < column.Rows(Clue.Number) && !MixesOnlyZeros(column))
        {
            throw new BadInputException(
                $"{first.In(column.Name)} has a per cent sign, but {Wording.Count(column.Rows(Clue.Number) - first.Rows, "other number")} "
                + "in the column have none, so their scale is in doubt.\nWrite the sign on all of them or on none.");
        }

        log.Note(unit == NumberText.Percent
            ? $"Column {Wording.Quote(column.Name)} has per cent signs; 12% is read as 0.12."
            : $"Column {Wording.Quote(column.Name)} has the currency sign {Wording.Quote(unit)}, which is ignored.");
    }

    // Zero is the same on either scale.
    private static bool MixesOnlyZeros(ColumnSurvey column) =>
        column.Units[NumberText.Percent].Rows + column.Rows(Clue.BareZero) == column.Rows(Clue.Number);

    private static DecimalMark? Shown(ColumnSurvey column) => (column.Rows(Clue.Point), column.Rows(Clue.Comma)) switch
    {
        (0, 0) => null,
        var (point, comma) => point >= comma ? DecimalMark.Point : DecimalMark.Comma,
    };
}
