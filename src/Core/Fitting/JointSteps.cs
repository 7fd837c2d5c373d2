namespace Scorecards.Core;

/// <param name="Bin">The bin that the step leads into.</param>
/// <param name="Previous">The bin that it leads from.</param>
/// <param name="Direction">+1 if the logit of bad may only rise there, −1 if it may only fall.</param>
internal sealed record JointStep(Term Term, int Previous, int Bin, int Direction);

/// <summary>Joint coding: a coefficient for each step between neighbouring bins. Ranges are neighbours in order, and levels by bad rate.</summary>
internal static class JointSteps
{
    public static JointStep[] Of(WoeTable table, ColumnSpec spec)
    {
        var isNumeric = table.Binning.Column.Type == ColumnType.Numeric;
        int[] order = [.. Enumerable.Range(0, table.Counts.Length)
            .Where(bin => table.Binning.IsOrdinary(bin) && !table.Neutral[bin])
            .OrderBy(bin => isNumeric ? 0 : Tolerance.Round(table.Counts[bin].BadRate))];
        return [.. order.Index().Skip(1).Select(step =>
        {
            var previous = order[step.Index - 1];
            var term = Predictor.Averaged($"{table.Name}: step to {table.Binning.Bins[step.Item].Label()}", table, order.Index().ToDictionary(each => each.Item, each => each.Index >= step.Index ? 1.0 : 0));
            var rises = (isNumeric ? spec.Trend : null) switch
            {
                Trend.Ascending => true,
                Trend.Descending => false,
                _ => table.Counts[step.Item].BadRate >= table.Counts[previous].BadRate,
            };
            return new JointStep(term, previous, step.Item, rises ? 1 : -1);
        })];
    }

    /// <summary>The bins with each step of zero closed up; null if there is none.</summary>
    /// <param name="isFlat">Whether a step's coefficient ended at zero.</param>
    public static Binning? Merged(WoeTable table, ColumnSpec spec, Func<Term, bool> isFlat)
    {
        var (bins, merges) = (table.Binning.Bins.ToArray<Bin?>(), 0);
        foreach (var step in Of(table, spec).Reverse().Where(step => isFlat(step.Term) && (bins[step.Bin]!.Range is null || step.Bin == step.Previous + 1)))
        {
            (bins[step.Previous], bins[step.Bin], merges) = (bins[step.Previous]!.Joined(bins[step.Bin]!), null, merges + 1);
        }

        return merges == 0 ? null : table.Binning with { Bins = [.. bins.OfType<Bin>()] };
    }
}
