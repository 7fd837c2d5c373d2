namespace Scorecards.Core;

internal static class WrittenSpec
{
    /// <summary>A spec with the target's values and every bin written out, on which training gives the same card.</summary>
    public static Spec Of(Spec spec, BinnedSample binned)
    {
        var target = binned.Development.Target;

        // Bins recomputed with rejects are not written: given to the accepts' model, they would change what is inferred.
        var written = (spec.Rejects is { HoldsBins: false } ? [] : binned.Tables).Select(table => KeyValuePair.Create(table.Name, Column(table, spec)));
        return spec with
        {
            Bad = target.Bad,
            Good = target.Good,
            Indeterminate = target.Indeterminate,
            Characteristics = written.Concat(spec.Characteristics).DistinctBy(pair => pair.Key).ToDictionary(),
        };
    }

    private static ColumnSpec Column(WoeTable table, Spec spec)
    {
        var (column, bins, given) = (table.Binning.Column, table.Binning.Bins, spec.For(table.Name));
        var isNumeric = column.Type == ColumnType.Numeric;
        return given with
        {
            Special = [.. given.Special.Union(column.Special.Except(spec.Special))],
            Edges = isNumeric ? table.Binning.Edges() : null,
            Groups = isNumeric ? null : [.. bins.Select(bin => (bin.Values ?? []).Except(column.Special).ToArray()).Where(levels => levels.Length > 0)],
            EachLevel = false,
            Place = Placement.Of(table.Binning),
            Neutral = [.. bins.Where((_, i) => table.Neutral[i] && table.Counts[i].Rows > 0).Select(ColumnSpec.NameOf)],
        };
    }
}
