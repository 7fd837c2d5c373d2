namespace Scorecards.Core;

/// <summary>Every row of a partition under a card: its score, or why it has none.</summary>
internal sealed class ScoredRows
{
    public const double MostRawPoints = 1e6;

    private readonly CardCells[] _cells;
    private readonly int[] _scores;
    private readonly double[] _logits;
    private readonly string?[] _warnings;
    private readonly bool[] _refused;
    private readonly Scorer _scorer;

    /// <param name="columns">How each characteristic is written in this table.</param>
    public ScoredRows(Scorecard card, Scorer scorer, ColumnReading[] columns, Partition rows)
    {
        rows.Load(columns.Select(column => column.Name));
        (_scorer, _warnings, _refused) = (scorer, new string?[rows.RowCount], new bool[rows.RowCount]);
        _cells = [.. scorer.Finders(columns).Zip(card.Characteristics, (each, characteristic) => new CardCells(
            Code(each.Binning, each.Finder, rows[each.Binning.Name], card.Unseen),
            characteristic.Slope is { } slope ? Numbers(each.Binning.Column, rows[each.Binning.Name], slope * card.Scaling.Factor()) : null))];
        (_scores, _logits) = scorer.Score(_cells, rows.RowCount);
        foreach (var (row, fault) in rows.Origins.Faults)
        {
            (_warnings[row], _refused[row]) = (fault.ReplaceLineEndings(" "), true);
        }
    }

    public int Count => _scores.Length;

    /// <summary>By characteristic. These three hold something for every row, scored or not.</summary>
    public CardCells[] Cells => _cells;

    public int[] Scores => _scores;

    public double[] Logits => _logits;

    public bool IsScored(int row) => !_refused[row];

    public int Score(int row) => _scores[row];

    public double Pd(int row) => PortableMath.Logistic(_logits[row]);

    public int Points(int row, int characteristic) => _scorer.Points(_cells, row, characteristic);

    /// <summary>The index of the row's bin; the number of bins for a cell that none holds.</summary>
    public int Bin(int row, int characteristic) => _cells[characteristic].Codes[row];

    /// <inheritdoc cref="Scorer.Reasons"/>
    public Span<int> Reasons(int row, Span<int> characteristics) => _scorer.Reasons(_cells, row, characteristics);

    /// <summary>What was unusual about a row that was scored, or why it was not.</summary>
    public string? Warnings(int row) => _warnings[row];

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    private byte[] Code(Binning binning, BinFinder finder, TextColumn column, UnseenRule rule)
    {
        var (binOfText, texts, unseen) = (column.Map(finder.Find), column.Codes, (byte)binning.Unseen);
        var codes = new byte[texts.Length];
        var messages = new Dictionary<ushort, string>();
        for (var row = 0; row < codes.Length; row++)
        {
            if ((codes[row] = binOfText[texts[row]]) < unseen)
            {
                continue;
            }

            if (!messages.TryGetValue(texts[row], out var message))
            {
                message = messages[texts[row]] = Describe(binning.Name, finder.Reader, column.Text(texts[row]), rule);
            }

            Warn(row, message, refuse: codes[row] == BinFinder.Unreadable || rule == UnseenRule.Refuse);
            codes[row] = unseen;
        }

        return codes;
    }

    private double[] Numbers(ColumnReading reading, TextColumn column, double pointsPerUnit)
    {
        var ofText = RawNumbers.OfTexts(reading, column);
        var numbers = Array.ConvertAll(column.Codes, code => ofText[code]);
        for (var row = 0; row < numbers.Length; row++)
        {
            if (double.IsInfinity(numbers[row]) || Math.Abs(numbers[row] * pointsPerUnit) > MostRawPoints)
            {
                Warn(row, $"{reading.Name}: {Wording.Quote(column.Text(column.Codes[row]).Trim())} is too large to score as points per unit", refuse: true);
                numbers[row] = double.NaN;
            }
        }

        return numbers;
    }

    private void Warn(int row, string message, bool refuse)
    {
        _warnings[row] = _warnings[row] is null ? message : $"{_warnings[row]}; {message}";
        _refused[row] |= refuse;
    }

    private static string Describe(string column, CellReader reader, string text, UnseenRule rule)
    {
        var treatment = rule switch { UnseenRule.Neutral => "scored neutral", UnseenRule.Worst => "scored as the worst bin", _ => "refused" };
        return reader.Read(text).Kind switch
        {
            CellKind.Unreadable when NumberText.Classify(System.Text.Encoding.UTF8.GetBytes(text), out _, out _) != NumberShape.NotANumber =>
                $"{column}: {Wording.Quote(text.Trim())} has another unit or decimal mark than the column or the model",
            CellKind.Unreadable => $"{column}: {Wording.Quote(text.Trim())} is not a number",
            CellKind.Missing => $"{column}: missing, which development never was, {treatment}",
            _ => $"{column}: {Wording.Quote(text.Trim())} was not seen in development, {treatment}",
        };
    }
}
