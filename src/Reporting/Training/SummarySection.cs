namespace Scorecards.Reporting;

internal static class SummarySection
{
    public static Html Render(Results results)
    {
        var (development, holdout) = (results.Validation.Development, results.Validation.Holdout);
        var (judged, name) = holdout is null ? (development, "development") : (holdout, "hold-out");
        var selected = results.Characteristics.Where(each => each.Selected).OrderByDescending(each => each.Iv).ToList();
        var tiles = Parts.Tiles(
            ($"Gini, {name}", $"{judged.Gini:F3}", Beside(development.Gini)),
            ($"KS, {name}", $"{judged.Ks:F3}", Beside(development.Ks)),
            ("Characteristics", $"{selected.Count}", $"of {results.Characteristics.Length} considered"),
            ("Bad rate", $"{development.Bads / (development.Goods + development.Bads):0.0%}", $"in {development.Rows:N0} development rows"),
            ("Possible scores", $"{results.Scaling.Range()}", $"higher is safer"));
        return $"""
            {tiles}
            <p>The strongest characteristics are {string.Join(", ", selected.Take(3).Select(each => $"{each.Name} (IV {each.Iv:F2})"))}.</p>
            {Parts.Findings(results.Findings.Where(finding => finding.Severity != Severity.Note))}
            """;

        Html Beside(double figure) => holdout is null ? Html.Of($"no hold-out, so optimistic") : Html.Of($"{figure:F3} in development");
    }
}
