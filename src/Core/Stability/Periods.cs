namespace Scorecards.Core;

/// <summary>Tells which period a row belongs to.</summary>
/// <param name="ByMonth">Whether the column's dates are grouped into months. Otherwise each value is a period.</param>
[GenerateSerializer, Immutable, Alias("periods")]
internal sealed record Periods(string Column, bool ByMonth, DateOrder? Order)
{
    public const string Whole = "all", Missing = "(missing)";
    public const int Most = 1000;

    /// <summary>More different dates than this are days, and not the names of periods.</summary>
    private const int FewDates = 60;

    public static Periods Of(ColumnSurvey column, DateOrder? stated) =>
        DateConventions.HoldsDates(column) && column.DistinctValues() > FewDates
            ? new Periods(column.Name, ByMonth: true, DateConventions.OrderOf(column, stated))
            : new Periods(column.Name, ByMonth: false, stated ?? (column.Rows(Clue.MonthFirst) > 0 ? DateOrder.MonthFirst : DateOrder.DayFirst));

    public Func<int, string> In(Partition rows)
    {
        var (column, reader) = (rows[Column], new CellReader(ColumnReading.Levels(Column)));
        string[] names = [.. Enumerable.Range(0, column.DistinctCount).Select(code =>
            reader.Read(column.Utf8(code)).Kind == CellKind.Missing ? Missing
            : !ByMonth ? TextKey.Tidy(column.Text(code))
            : DateText.Read(column.Text(code)).Under(Order) is { } date ? Month.Of(date).ToString()
            : throw new BadInputException(
                $"{rows.Origins.Place(column.FirstRowOf(code), Column)}: {Wording.Quote(column.Text(code))} is not a date, though the column holds dates.\nCorrect it, best as 2025-01-31."))];
        return row => names[column.Codes[row]];
    }

    /// <summary>By date, else by number, else as "week 9" comes before "week 10".</summary>
    public IEnumerable<string> InOrder(IEnumerable<string> names) => names
        .OrderBy(name => name == Missing)
        .ThenBy(name => DateText.Read(name).Under(Order))
        .ThenBy(name => NumberText.TryParse(name, out var number) ? number : 0)
        .ThenBy(name => name.TrimEnd("0123456789".ToCharArray()), StringComparer.Ordinal)
        .ThenBy(name => name.Length)
        .ThenBy(name => name, StringComparer.Ordinal);
}
