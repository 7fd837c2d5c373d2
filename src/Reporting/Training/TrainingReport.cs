namespace Scorecards.Reporting;

/// <summary>report.html for a training run. It draws <see cref="Results"/> and computes no statistic of its own.</summary>
internal static class TrainingReport
{
    public static string Render(Results results) => Page.Render(
        $"Scorecard for {results.Data.Target.Column}",
        $"Built from {results.Data.Name}, {results.Data.Rows:N0} rows.",
        [
            new Section("summary", "Summary", SummarySection.Render(results)),
            new Section("card", "The card", CardSection.Render(results)),
            new Section("characteristics", "Characteristics", CharacteristicsSection.Render(results)),
            new Section("model", "Coefficients", ModelSection.Render(results)),
            new Section("performance", "Performance", PerformanceSection.Render(results.Validation)),
            new Section("data", "Data", DataSection.Render(results)),
        ]);
}
