namespace Scorecards.Core;

internal enum Outcome : byte
{
    Good,
    Bad,
    Indeterminate,

    /// <summary>The target is missing.</summary>
    Unknown,
}

/// <summary>The column that holds the outcome, and what each of its values means.</summary>
/// <param name="Missing">The spellings of a missing outcome; null for the usual ones.</param>
[GenerateSerializer, Immutable, Alias("target")]
internal sealed record Target(string Column, string[] Bad, string[] Good, string[] Indeterminate, string[]? Missing = null)
{
    /// <summary>The outcome of each distinct text of the column.</summary>
    public Outcome[] Outcomes(Partition rows)
    {
        var known = new Dictionary<string, Outcome>();
        foreach (var (values, outcome) in new[] { (Good, Outcome.Good), (Bad, Outcome.Bad), (Indeterminate, Outcome.Indeterminate) })
        {
            Array.ForEach(values, value => known[KeyOf(value)] = outcome);
        }

        var (column, reader) = (rows[Column], new CellReader(ColumnReading.Levels(Column, Missing)));
        return [.. Enumerable.Range(0, column.DistinctCount).Select(code =>
            known.TryGetValue(KeyOf(column.Text(code)), out var outcome) ? outcome
            : reader.Read(column.Utf8(code)).Kind == CellKind.Missing ? Outcome.Unknown
            : throw new BadInputException(
                $"{rows.Origins.Place(column.FirstRowOf(code), Column)}: {Wording.Quote(column.Text(code))} is neither bad ({Wording.List(Bad)}) "
                + $"nor good ({Wording.List(Good)}).\nCorrect it, or list it under `bad`, `good` or `indeterminate` in the spec."))];
    }

    /// <summary>Outcomes are small codes, so any spelling of the same number (1, 01, 1,000, 1E+00) is the same outcome.</summary>
    public static string KeyOf(string value) =>
        NumberText.TryParse(value.Replace(',', '.'), out var number) ? Wording.Number(number) : TextKey.OfLevel(value);
}
