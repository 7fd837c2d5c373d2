namespace Scorecards.Core;

internal sealed record ValidationResults(SampleValidation Development, SampleValidation? Holdout = null);

/// <summary>Validates a new card on the samples of its training run.</summary>
internal static class TrainingValidation
{
    /// <returns>The card with what validation adds to it, and the figures.</returns>
    public static async Task<(Scorecard Card, ValidationResults Results)> RunAsync(
        IPortfolio portfolio, TableSchema table, BinnedSample binned, Fit fit, Scorecard card, Spec spec, RunLog log, CancellationToken cancellation)
    {
        ColumnReading[] columns = [.. card.Characteristics.Select(each => binned.Tables.Single(woe => woe.Name == each.Name).Binning.Column)];
        var (development, holdout) = await portfolio.AskAsync(
            new Both<ScoreCounts, ScoreCounts>(new CountScores(binned.Development, card, columns), new CountScores(binned.Holdout, card, columns)), cancellation);
        var results = new ValidationResults(SampleValidation.Of(development)!, SampleValidation.Of(holdout));
        return (card with { DevelopmentScores = results.Development.Scores }, results);
    }
}
