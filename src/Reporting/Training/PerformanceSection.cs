namespace Scorecards.Reporting;

internal static class PerformanceSection
{
    public static Html Render(ValidationResults validation)
    {
        var (development, holdout) = (validation.Development, validation.Holdout);
        List<(string Name, SampleValidation Sample)> samples = holdout is null ? [("development", development)] : [("development", development), ("the hold-out", holdout)];
        var table = Parts.Table(
            samples,
            new("Sample", row => $"{(ReferenceEquals(row.Sample, development) ? "Development" : "Hold-out")}", IsText: true),
            new("Rows", row => $"{row.Sample.Rows:N0}"),
            new("Goods", row => $"{row.Sample.Goods:#,0.#}"),
            new("Bads", row => $"{row.Sample.Bads:#,0.#}"),
            new("AUC", row => $"{row.Sample.Auc:F4}"),
            new("Gini", row => $"{row.Sample.Gini:F4}"),
            new("KS", row => $"{row.Sample.Ks:F4}"),
            new("Gini of whole points", row => $"{row.Sample.GiniOfPoints:F4}"));
        var grid = samples.Max(row => row.Sample.AucErrorBound) is > 0 and var bound
            ? Html.Of($"Scores were counted on a fine grid, which moves AUC by at most {bound:0.0e-0} and KS by at most {samples.Max(row => row.Sample.KsErrorBound):0.0e-0}.")
            : Html.Empty;
        return $"""
            {table}
            <p class="hint">AUC, Gini and KS are of the unrounded model; the charts are of whole points. {grid}</p>
            <div class="charts">
            {ScoreCharts.Roc(development, holdout)}{ScoreCharts.Ks(samples[^1].Sample, samples[^1].Name)}
            {samples.Select(row => ScoreCharts.Distribution(row.Sample, row.Name, development))}
            </div>
            """;
    }
}
