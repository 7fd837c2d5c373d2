using System.Buffers;
using System.Runtime.CompilerServices;
using Scorecards.Core.Basics;

namespace Scorecards.Core.Rows;

/// <summary>Surveys one column of one partition. Numbers and dates give the figures that their texts would.</summary>
internal sealed class ColumnSurveyor(ColumnReading reading, PartitionColumn column, RowOrigins origins)
{
    private const int BelowCompactDates = 190000;
    private const int LongestQuotation = 200;

    /// <summary>From here on different identifiers may be the same double.</summary>
    private const double SixteenDigits = 1e15;

    private static readonly CellTrait[] AllTraits = Enum.GetValues<CellTrait>();

    private readonly CellReader _reader = new(reading);
    private readonly int[] _frequencies = ArrayPool<int>.Shared.Rent(column.DistinctCount);
    private readonly Sightings[] _traits = new Sightings[AllTraits.Length];
    private readonly Dictionary<string, Sightings> _missing = [];
    private readonly Dictionary<string, Sightings> _units = [];
    private readonly List<Occurrence> _firstWords = [];
    private DistinctCounter? _numbers;
    private DistinctCounter? _words;
    private double _smallest = double.PositiveInfinity;
    private double _largest = double.NegativeInfinity;

    private DistinctCounter Numbers => _numbers ??= DistinctCounter.Empty();

    private DistinctCounter Words => _words ??= DistinctCounter.Empty();

    public ColumnSurvey Survey()
    {
        column.CountRows(_frequencies.AsSpan(0, column.DistinctCount));
        switch (column)
        {
            case TextColumn texts:
                SurveyTexts(texts);
                break;
            case NumberColumn numbers:
                SurveyNumbers(numbers.Numbers);
                break;
            default:
                SurveyDates();
                break;
        }

        ArrayPool<int>.Shared.Return(_frequencies);
        return new ColumnSurvey(
            reading.Name,
            AllTraits.Where(HasSeen).ToDictionary(trait => trait, trait => Describe(_traits[(int)trait])),
            _missing.ToDictionary(pair => pair.Key, pair => Describe(pair.Value)),
            _units.ToDictionary(pair => pair.Key, pair => Describe(pair.Value)),
            [.. _firstWords],
            _numbers ?? DistinctCounter.None,
            _words ?? DistinctCounter.None,
            _smallest,
            _largest
        );
    }

    private void SurveyTexts(TextColumn texts)
    {
        var code = CountOrdinaryTexts(texts, 0);
        while (code < texts.DistinctCount)
        {
            ExamineText(code);
            code = CountOrdinaryTexts(texts, code + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SurveyNumbers(ReadOnlySpan<double> numbers)
    {
        for (var code = 0; code < numbers.Length; code = CountOrdinaryNumbers(numbers, code + 1))
        {
            var number = numbers[code];
            if (double.IsNaN(number))
            {
                ExamineOther(code, column.Read(_reader, code));
                continue;
            }

            // Text files in the same table must agree with the decimal point that a fraction is spelled with.
            var hasPoint = number != Math.Truncate(number);
            if (_reader.IsCode(number))
            {
                ExamineCode(code, _reader.OfNumber(number), hasPoint ? NumberShape.Point : NumberShape.Unmarked);
                continue;
            }

            NoteIf(hasPoint, CellTrait.Point, code);
            ExamineMeasurement(code, number, unit: null);
        }
    }

    /// <summary>Does for numbers what <see cref="CountOrdinaryTexts"/> does for texts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountOrdinaryNumbers(ReadOnlySpan<double> numbers, int code)
    {
        var smallest = Math.Max(_smallest, -BelowCompactDates);
        var largest = Math.Min(_largest, BelowCompactDates);
        var hasFraction = HasSeen(CellTrait.Point) && HasSeen(CellTrait.Fraction);
        var rows = 0;
        var fractions = 0;
        foreach (var number in numbers[code..])
        {
            var fraction = number != Math.Truncate(number) ? 1 : 0;
            var isWithin = number >= smallest && number < largest;
            if (!isWithin || number == 0 || (!hasFraction && fraction == 1) || _reader.IsCode(number))
            {
                break;
            }

            var frequency = _frequencies[code++];
            rows += frequency;
            fractions += fraction * frequency;
            Numbers.Add(PortableHash.Of(BitConverter.DoubleToUInt64Bits(number)));
        }

        _traits[(int)CellTrait.Number].Rows += rows;
        _traits[(int)CellTrait.Point].Rows += fractions;
        _traits[(int)CellTrait.Fraction].Rows += fractions;
        return code;
    }

    private void SurveyDates()
    {
        for (var code = 0; code < column.DistinctCount; code++)
        {
            ExamineOther(code, column.Read(_reader, code));
        }
    }

    /// <summary>
    /// Counts plain numbers from a code on, for as long as they show nothing new. Nearly every text of a numeric
    /// column is one.
    /// </summary>
    /// <returns>The first code that needs a closer look.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountOrdinaryTexts(TextColumn texts, int code)
    {
        var smallest = _smallest;
        var largest = Math.Min(_largest, BelowCompactDates);
        var hasPoint = HasSeen(CellTrait.Point);
        var hasFraction = HasSeen(CellTrait.Fraction);
        var rows = 0;
        var points = 0;
        var fractions = 0;
        var frequencies = _frequencies;
        foreach (var word in texts.Words[code..])
        {
            // Three decimals could be a group of thousands.
            if (
                !ShortText.TryParse(word, DecimalMark.Point, out var number, out var decimals)
                || decimals == 3
                || number == 0
                || number < smallest
                || number >= largest
                || ShortText.HasLeadingZero(word)
                || _reader.IsCode(number)
            )
            {
                break;
            }

            var point = decimals >= 0 ? 1 : 0;
            var fraction = number != Math.Truncate(number) ? 1 : 0;
            if ((!hasPoint && point == 1) || (!hasFraction && fraction == 1))
            {
                break;
            }

            var frequency = frequencies[code++];
            rows += frequency;
            points += point * frequency;
            fractions += fraction * frequency;
            Numbers.Add(PortableHash.Of(BitConverter.DoubleToUInt64Bits(number)));
        }

        _traits[(int)CellTrait.Number].Rows += rows;
        _traits[(int)CellTrait.Point].Rows += points;
        _traits[(int)CellTrait.Fraction].Rows += fractions;
        return code;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ExamineText(int code)
    {
        var text = column.Utf8(code);
        var shape = NumberText.Classify(text, out var number, out var unit);
        if (shape == NumberShape.NotANumber)
        {
            ExamineOther(code, _reader.OfWord(text));
            return;
        }

        if (_reader.IsCode(number))
        {
            ExamineCode(code, _reader.OfNumber(number), shape);
            return;
        }

        NoteIf(shape == NumberShape.Point, CellTrait.Point, code);
        NoteIf(shape == NumberShape.Comma, CellTrait.Comma, code);
        NoteIf(shape == NumberShape.DoubtfulPoint, CellTrait.DoubtfulPoint, code);
        NoteIf(shape == NumberShape.DoubtfulComma, CellTrait.DoubtfulComma, code);
        NoteIf(shape != NumberShape.Unmarked && text.Contains((byte)','), CellTrait.HasComma, code);
        NoteIf(text is [(byte)'0', >= (byte)'0' and <= (byte)'9', ..], CellTrait.LeadingZero, code);
        ExamineMeasurement(code, number, unit);
    }

    /// <summary>Examines a number that is a special code or stands for missing.</summary>
    private void ExamineCode(int code, Cell cell, NumberShape shape)
    {
        // A code such as -99,90 is known only by its value, so it too needs the column's mark to be its own.
        if (shape is NumberShape.Point or NumberShape.Comma && _reader.OfWord(column.Utf8(code)).Kind != cell.Kind)
        {
            Note(shape == NumberShape.Point ? CellTrait.Point : CellTrait.Comma, code);
        }

        ExamineOther(code, cell);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ExamineMeasurement(int code, double number, string? unit)
    {
        Note(CellTrait.Number, code);
        NoteIf(!double.IsInteger(number), CellTrait.Fraction, code);
        NoteIf(number == 0 && unit is null, CellTrait.BareZero, code);
        NoteIf(number > BelowCompactDates && DateText.OfCompact(number) is not null, CellTrait.CompactDate, code);
        if (unit is not null)
        {
            Note(_units, unit, code);
        }

        var hash =
            Math.Abs(number) < SixteenDigits
                ? PortableHash.Of(BitConverter.DoubleToUInt64Bits(number))
                : PortableHash.Of(column.Utf8(code));
        Numbers.Add(hash);
        _smallest = Math.Min(_smallest, number);
        _largest = Math.Max(_largest, number);
    }

    /// <summary>Examines a cell that is no measurement.</summary>
    private void ExamineOther(int code, Cell cell)
    {
        switch (cell.Kind)
        {
            case CellKind.Missing:
                Note(_missing, column.Text(code).Trim(), code);
                break;
            case CellKind.Special:
                Note(CellTrait.Special, code);
                break;
            default:
                ExamineWord(code, cell.Level!);
                break;
        }
    }

    private void ExamineWord(int code, string key)
    {
        Note(CellTrait.Word, code);
        Words.Add(PortableHash.Of(key));
        if (_firstWords.Count < ColumnSurvey.WordsKept)
        {
            _firstWords.Add(Describe(new Sightings(_frequencies[code], code)));
        }

        var date = column is TextColumn ? DateText.Read(key) : column.ReadDate(code);
        var readsBothWays = date is { DayFirst: not null, MonthFirst: not null };
        NoteIf(!date.IsDate && Units.IsQuantity(key), CellTrait.Quantity, code);
        NoteIf(date.IsDate, CellTrait.Date, code);
        NoteIf(date is { DayFirst: not null, MonthFirst: null }, CellTrait.DayFirst, code);
        NoteIf(date is { DayFirst: null, MonthFirst: not null }, CellTrait.MonthFirst, code);
        NoteIf(readsBothWays && date.DayFirst != date.MonthFirst, CellTrait.DoubtfulDate, code);
    }

    private bool HasSeen(CellTrait trait) => _traits[(int)trait].Rows > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteIf(bool holds, CellTrait trait, int code)
    {
        if (holds)
        {
            Note(trait, code);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(CellTrait trait, int code)
    {
        ref var sightings = ref _traits[(int)trait];
        sightings = sightings.With(code, _frequencies[code]);
    }

    private void Note(Dictionary<string, Sightings> byKey, string key, int code) =>
        byKey[key] = byKey.GetValueOrDefault(key).With(code, _frequencies[code]);

    private Occurrence Describe(Sightings sightings)
    {
        var text = column.Text(sightings.FirstCode);
        return new Occurrence(
            sightings.Rows,
            origins.Place(column.FirstRowOf(sightings.FirstCode)),
            TextKey.Tidy(text[..Math.Min(text.Length, LongestQuotation)])
        );
    }

    /// <summary>How many rows have some trait, and the code of the first of them.</summary>
    private record struct Sightings(long Rows, int FirstCode)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Sightings With(int code, int rows) => new(Rows + rows, Rows == 0 ? code : FirstCode);
    }
}
