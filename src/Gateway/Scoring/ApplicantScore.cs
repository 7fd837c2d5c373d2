namespace Scorecards.Gateway;

/// <summary>The reply for one applicant. It has either a score or an error.</summary>
internal sealed record ApplicantScore(string Model, int Version)
{
    public string? Reference { get; init; }

    /// <summary>The sum of <see cref="BasePoints"/> and <see cref="Points"/>.</summary>
    public int? Score { get; init; }

    public double? Pd { get; init; }

    /// <summary>From a card that has a cut-off.</summary>
    public string? Decision { get; init; }

    public string[]? Reasons { get; init; }

    public int? BasePoints { get; init; }

    /// <summary>By characteristic.</summary>
    public Dictionary<string, int>? Points { get; init; }

    public string? Warnings { get; init; }

    public string? Error { get; init; }

    public static ApplicantScore Of(ServedVersion served, Verdict verdict)
    {
        if (verdict is not { Rows: { } rows, Row: var row })
        {
            return new ApplicantScore(served.Model, served.Version) { Error = verdict.Error };
        }

        var characteristics = served.Card.Characteristics;
        var points = new Dictionary<string, int>(characteristics.Length);
        for (var j = 0; j < characteristics.Length; j++)
        {
            points[characteristics[j].Name] = rows.Points(row, j);
        }

        return new ApplicantScore(served.Model, served.Version)
        {
            Score = rows.Score(row),
            Pd = rows.Pd(row),
            Decision = served.Card.Cutoff?.Decision(rows.Score(row)),
            Reasons = Array.ConvertAll(rows.Reasons(row, stackalloc int[Scorer.MostReasons]).ToArray(), j => characteristics[j].Reason),
            BasePoints = served.Card.BasePoints,
            Points = points,
            Warnings = rows.Warnings(row),
        };
    }
}
