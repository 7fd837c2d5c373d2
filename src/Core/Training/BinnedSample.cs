namespace Scorecards.Core;

/// <summary>The development sample with every candidate binned, weighed and screened.</summary>
/// <param name="HoldoutCounts">By table, then by bin.</param>
/// <param name="LeftOut">Columns that go no further, with the reason.</param>
internal sealed record BinnedSample(ColumnPlan Plan, OutcomeCounts Outcomes, WoeTable[] Tables, Tally[][] HoldoutCounts, Dictionary<string, string> LeftOut)
{
    public Sample Development => Plan.Development;

    public Sample Holdout => Development with { Part = SamplePart.Holdout };

    public static async Task<BinnedSample> MakeAsync(IPortfolio portfolio, TableSchema table, ColumnPlan plan, Spec spec, RunLog log, CancellationToken cancellation)
    {
        var (development, holdout) = (plan.Development, plan.Development with { Part = SamplePart.Holdout });
        var (histograms, outcomes) = await portfolio.AskAsync(
            new Both<Histogram[], OutcomeCounts>(new CountHistograms(development, plan.Candidates), new CountOutcomes(development)), cancellation);
        SampleFindings.Report(table, spec, outcomes, log);

        ColumnReading[] columns = [.. plan.Candidates];
        for (var j = 0; j < columns.Length; j++)
        {
            (columns[j], histograms[j]) = SuspectedCodes.SetApart(columns[j], histograms[j], plan.Surveys[columns[j].Name], spec.For(columns[j].Name), log);
        }

        var searches = columns.Zip(histograms, (column, histogram) =>
            Task.Run(() => BinSearch.Find(column, histogram, spec.For(column.Name), spec.For(column.Name).Overriding(spec.Binning)), cancellation));
        var binnings = await Task.WhenAll(searches);
        var (counts, holdoutCounts) = await portfolio.AskAsync(
            new Both<Tally[][], Tally[][]>(new CountBins(development, binnings), new CountBins(holdout, binnings)), cancellation);
        WoeTable[] tables = [.. binnings.Zip(counts, (binning, tallies) => WoeTable.Weigh(binning, tallies, spec.For(binning.Name)))];

        var leftOut = new Dictionary<string, string>(plan.LeftOut);
        foreach (var (woe, histogram) in tables.Zip(histograms))
        {
            BinningFindings.Report(woe, histogram, spec.For(woe.Name), log);
            if (spec.Screening is { } rules && !spec.Selection.Force.Contains(woe.Name) && Screening.Reason(woe, histogram, rules) is { } reason)
            {
                leftOut[woe.Name] = reason;
            }

            Screening.WarnOfLeak(woe, leftOut.ContainsKey(woe.Name), log);
        }

        BinningFindings.ReportUnusedCodes(spec.Special, tables, log);
        return new BinnedSample(plan, outcomes, tables, holdoutCounts, leftOut);
    }
}
