namespace Scorecards.Reporting;

/// <summary>The model document: report.html for a training run. It draws <see cref="Results"/> and computes no statistic of its own.</summary>
internal static class TrainingReport
{
    public static string Render(Results results)
    {
        var (validation, samples) = (results.Validation, NamedSample.Of(results.Validation));
        var size = ("Characteristics", Html.Of($"{results.Characteristics.Count(each => each.Selected)}"), Html.Of($"of {results.Characteristics.Length} considered"));
        return Page.Render(
            $"Scorecard for {results.Data.Target.Column}",
            $"Model document. Built from {results.Data.Name}, {results.Data.Rows:N0} rows.",
            [
                new Section("summary", "Verdict", VerdictSection.Render(validation.Verdict, results.Findings, samples[^1], size)),
                new Section("purpose", "Purpose", GovernanceSections.Purpose(results)),
                new Section("data", "Data, bad definition and exclusions", DataSection.Render(results), "Data"),
                new Section("model", "Method", ModelSection.Render(results)),
                new Section("characteristics", "Characteristics kept and dropped, and manual changes", $"{GovernanceSections.ManualChanges(validation)}{CharacteristicsSection.Render(results)}", "Characteristics"),
                new Section("card", "The card, its scaling and reasons", $"{CardSection.Render(results)}{ReasonsSection.Render(validation)}", "Card"),
                .. OutcomeSections.Of(samples, validation.HasSamplingWeights),
                new Section("limits", "Assumptions and limits", GovernanceSections.Limits(results), "Limits"),
                new Section("checks", "Checks of the implementation", ChecksSection.Render(results), "Checks"),
                new Section("monitoring", "Monitoring plan", GovernanceSections.Monitoring(samples[^1]), "Monitoring"),
                new Section("versions", "Versions", GovernanceSections.Versions(results)),
            ]);
    }
}
