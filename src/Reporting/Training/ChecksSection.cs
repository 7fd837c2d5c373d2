namespace Scorecards.Reporting;

/// <summary>Figures that two separate parts of the program each produce, side by side.</summary>
internal static class ChecksSection
{
    public static Html Render(Results results)
    {
        var sample = results.Validation.Development;
        var selected = results.Characteristics.Where(each => each.Selected).ToList();
        var total = sample.Goods + sample.Bads;
        var furthest = selected.Select(each => each.Bins.Sum(bin => bin.Goods + bin.Bads)).DefaultIfEmpty(total).MaxBy(count => Math.Abs(count - total));
        var (logLikelihood, expected) = (sample.Calibration!.LogLikelihood, sample.Calibration.MeanPd * total);
        var (tolerance, mostGap) = (sample.IsOnGrid ? 2e-4 : 1e-7, (selected.Count + 1) / 2.0);
        (string Name, double Found, double Wanted, bool Holds)[] checks =
        [
            ("Each characteristic's bins add up to the sample", furthest, total, Math.Abs(furthest - total) <= 1e-9 * total),
            ("The scorer's log-likelihood is the fit's", logLikelihood, results.Fit.LogLikelihood, Math.Abs((logLikelihood / results.Fit.LogLikelihood) - 1) <= tolerance),
            ("The scorer's pds add up to the bads", expected, sample.Bads, Math.Abs((expected / sample.Bads) - 1) <= tolerance),
            ("No score is further from the unrounded one than half a point a line", sample.RoundingGap ?? 0, mostGap, sample.RoundingGap <= mostGap + 1e-6),
        ];
        return $"""
            <p>The development sample was scored again from the finished card, by the code that scores applicants.</p>
            {Parts.Table(
                checks,
                new("Check", check => $"{check.Name}", IsText: true),
                new("Found", check => $"{check.Found:#,0.###}"),
                new("Against", check => $"{check.Wanted:#,0.###}"),
                new("Result", check => check.Holds ? Html.Of($"holds") : Html.Of($"<b>differs</b>")))}
            <p class="hint">The second and third differ by design where the fit used other rows or weights, as with inferred rejects.
            Before an export goes live, run it beside <code>scorecard score</code> on the same file: the scores must be equal.</p>
            """;
    }
}
