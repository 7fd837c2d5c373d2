namespace Scorecards.Core;

internal enum SamplePart
{
    Development,
    Holdout,
}

/// <summary>The goods and bads on one side of the hold-out. Questions name it, so that any silo can find its rows.</summary>
/// <param name="SetAside">Rows that are on neither side: the real hold-out, while a fold plays its part.</param>
[GenerateSerializer, Immutable, Alias("sample")]
internal sealed record Sample(Target Target, ColumnReading? Weight, IHoldout Holdout, SamplePart Part, IHoldout? SetAside = null)
{
    private const double LargestWeight = 1e15;

    public IEnumerable<string> Columns() => new[] { Target.Column, Weight?.Name, Holdout.Column, SetAside?.Column }.OfType<string>();

    /// <summary>Equal for equal samples, in any process.</summary>
    public string Signature() => string.Join(
        '\u001F', [$"{Part}{Holdout}{SetAside}", Weight?.Signature(), Target.Column, .. Target.Bad, "\u001E", .. Target.Good, "\u001E", .. Target.Indeterminate]);

    public bool IsHeldBy(Partition rows) => rows.Holds($"sample/{Part}", Signature());

    public SampleRows In(Partition rows) => rows.Derive($"sample/{Part}", Signature(), () => Select(rows));

    private SampleRows Select(Partition rows)
    {
        rows.Load(Columns());
        var (outcomes, outcomeCodes) = (Target.Outcomes(rows), rows[Target.Column].Codes);
        var (isHeldOut, isSetAside) = (Holdout.Decide(rows), SetAside?.Decide(rows));
        var weightOf = Weights(rows);
        var (selected, bad, weights) = (new List<ushort>(outcomeCodes.Length), new List<byte>(outcomeCodes.Length), new List<double>());
        for (var row = 0; row < outcomeCodes.Length; row++)
        {
            var outcome = outcomes[outcomeCodes[row]];
            if (outcome is Outcome.Good or Outcome.Bad && isHeldOut(row) == (Part == SamplePart.Holdout) && isSetAside?.Invoke(row) != true
                && (weightOf?.Invoke(row) ?? 1) is > 0 and var weight)
            {
                selected.Add((ushort)row);
                bad.Add((byte)outcome);
                if (weightOf is not null)
                {
                    weights.Add(weight);
                }
            }
        }

        return new SampleRows([.. selected], [.. bad], weightOf is null ? null : [.. weights]);
    }

    private Func<int, double>? Weights(Partition rows)
    {
        if (Weight is null)
        {
            return null;
        }

        var column = rows[Weight.Name];
        var cells = column.Map(new CellReader(Weight).Read);
        return row => cells[column.Codes[row]] switch
        {
            { Kind: CellKind.Number, Number: >= 0 and <= LargestWeight } cell => cell.Number,
            var cell => throw new BadInputException(
                $"{rows.Origins.Place(row, Weight.Name)}: the weight {Wording.Quote(column.Text(column.Codes[row]))} is "
                + (cell.Kind == CellKind.Missing ? "missing" : cell.Kind != CellKind.Number ? "not a number" : cell.Number < 0 ? "negative" : "too large")
                + $".\nGive each row a weight from 0 to {LargestWeight:0e0}; 0 leaves the row out."),
        };
    }
}
