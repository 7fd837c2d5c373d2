using System.Globalization;
using System.Text.RegularExpressions;

namespace Scorecards.Core.Basics;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>
/// The dates that a text may mean. The two differ, or one is absent, only for spellings such as 03/04/2025.
/// </summary>
internal readonly record struct DateMeanings(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    public bool IsDate => DayFirst is not null || MonthFirst is not null;

    /// <summary>The meanings of something that is one date whichever comes first, or is no date.</summary>
    public static DateMeanings Only(DateOnly? date) => new(date, date);

    /// <summary>The date under an order. With none given, it must read the same both ways.</summary>
    public DateOnly? Under(DateOrder? order) =>
        order switch
        {
            DateOrder.DayFirst => DayFirst,
            DateOrder.MonthFirst => MonthFirst,
            _ => DayFirst == MonthFirst ? DayFirst : null,
        };
}

/// <summary>
/// Reads dates in their usual spellings. A time of day is ignored, and a month or quarter alone means its first day.
/// </summary>
internal static partial class DateText
{
    private const string Time = @"([T :]\s*[0-9]{1,2}:[0-9]{2}[0-9:.,]*\s*([AP]M|Z|UTC|[+-][0-9:]{2,5})?)?$";
    private const string Day = "(?<day>[0-9]{1,2})";
    private const string Year = "(?<year>[0-9]{4}|[0-9]{2})";
    private const string FullYear = "(?<year>(19|20)[0-9]{2})";
    private const string MonthName = @"(?<name>[a-z]{3,9})\.?";

    // Each of these is one way to write a date, and the first that fits is taken.
    private const string YearMonthDay = $"(?<year>[0-9]{{4}})[-/.](?<month>[0-9]{{1,2}})[-/.]{Day}";
    private const string YearMonth = $"{FullYear}[-/](?<month>[0-9]{{2}})";
    private const string Quarter = $"{FullYear}[- ]?q(?<quarter>[1-4])|q(?<quarter>[1-4])[-/ ]?{FullYear}";
    private const string MonthYear = $"(?<month>[0-9]{{1,2}})[-/]{FullYear}";
    private const string Compact = $"{FullYear}(?<month>[0-9]{{2}})(?<day>[0-9]{{2}})?";
    private const string EitherFirst = $@"{Day}(?<mark>[-/.])(?<either>[0-9]{{1,2}})\k<mark>{Year}";
    private const string DayNameYear = $@"{Day}(st|nd|rd|th|\.)?[- /]?{MonthName}[- /,]*{Year}";
    private const string NameDayYear = $"{MonthName} {Day}(st|nd|rd|th)?,? {FullYear}";
    private const string NameYear = $"{MonthName}([- ]?{FullYear}|-(?<year>[0-9]{{2}}))";

    private const int ShortestDate = 6;
    private const int LongestDate = 48;

    public static DateMeanings Read(string text)
    {
        // The commonest spelling is read much faster without the pattern.
        if (DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var iso))
        {
            return DateMeanings.Only(iso);
        }

        text = text.Trim();
        var match = text.Length is >= ShortestDate and <= LongestDate ? Spellings().Match(text) : Match.Empty;
        if (!match.Success)
        {
            return default;
        }

        var year = Part("year");
        var day = match.Groups["day"].Success ? Part("day") : 1;
        if (match.Groups["year"].Length == 2)
        {
            year = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year);
        }

        if (match.Groups["either"].Success)
        {
            return new DateMeanings(Date(year, Part("either"), day), Date(year, day, Part("either")));
        }

        return DateMeanings.Only(Date(year, MonthOfYear(), day));

        int MonthOfYear()
        {
            if (match.Groups["name"].Success)
            {
                return MonthNumber(match.Groups["name"].Value);
            }

            return match.Groups["quarter"].Success ? (3 * Part("quarter")) - 2 : Part("month");
        }

        int Part(string name) => int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);
    }

    /// <summary>The date that a number such as 20250131 or 202501 stands for, if any.</summary>
    public static DateOnly? OfCompact(double number)
    {
        if (!double.IsInteger(number))
        {
            return null;
        }

        var digits = (int)number;
        return number switch
        {
            >= 1900_01 and <= 2099_12 => Date(digits / 100, digits % 100, 1),
            >= 1900_01_01 and <= 2099_12_31 => Date(digits / 10000, digits / 100 % 100, digits % 100),
            _ => null,
        };
    }

    private static DateOnly? Date(int year, int month, int day) =>
        year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    private static int MonthNumber(string name) =>
        1
        + Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, month =>
            month.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );

    [GeneratedRegex(
        $"^({YearMonthDay}|{YearMonth}|{Quarter}|{MonthYear}|{Compact}|{EitherFirst}"
            + $"|{DayNameYear}|{NameDayYear}|{NameYear}){Time}",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Spellings();
}
