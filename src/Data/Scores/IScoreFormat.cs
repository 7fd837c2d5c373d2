namespace Scorecards.Data;

/// <summary>A partition's rows of output.</summary>
/// <param name="Reasons">The text of each characteristic's reason.</param>
internal sealed record ScorePart(string[] KeptNames, TextColumn[] Kept, ScoredRows Rows, string[] Reasons, CardCutoff? Cutoff);

internal interface IScoreFormat
{
    void WritePart(ScorePart part, string path);

    Task JoinAsync(string[] keptNames, CardCutoff? cutoff, IReadOnlyList<string> parts, string path, CancellationToken cancellation);
}

internal static class ScoreFormats
{
    /// <summary>The columns that follow the kept ones. Only a card with a cut-off gives a decision.</summary>
    public static string[] Columns(CardCutoff? cutoff) => ["score", "pd", "reason1", "reason2", "reason3", "reason4", "warnings", .. cutoff is null ? [] : new[] { "decision" }];

    public static IScoreFormat For(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".parquet" or ".pq" => new ParquetScores(),
        ".xlsx" or ".xls" or ".gz" or ".zip" or ".json" or ".jsonl" or ".tsv" => throw new BadInputException(
            $"Scores are written as CSV or Parquet, not {Path.GetExtension(path)}. End `--out` in .csv or .parquet."),
        _ => new CsvScores(),
    };
}
