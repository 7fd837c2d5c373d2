namespace Scorecards.Data;

/// <summary>Reads the `characteristics` of a spec, and refuses bins that could not be used exactly as given.</summary>
internal static class ColumnSpecReader
{
    private const int MostSpecialCodes = 100;
    private const string TwoKinds = "`edges` are for a numeric column and `groups` for a categorical one. Keep to one kind.";

    public static Dictionary<string, ColumnSpec> All(SpecNode node)
    {
        var entries = node.Entries().ToList();
        return entries.GroupBy(entry => TextKey.OfName(entry.Key)).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw twice.Last().Value.Fault("this column is listed twice. Keep one entry.")
            : entries.ToDictionary(entry => entry.Key, entry => One(entry.Value));
    }

    /// <summary>The keys that `binning` and a single column share.</summary>
    public static ColumnSpec Rules(Func<string, SpecNode?> key) => new()
    {
        Method = key("method")?.Choice<BinningMethod>(),
        Trend = key("trend")?.Choice<Trend>(),
        MaxBins = key("maxBins")?.Integer(1, 50),
        MinShare = key("minShare")?.Number(0, 0.5),
        MinRows = key("minRows")?.Integer(1, int.MaxValue),
    };

    /// <summary>The keys that give bins, which a column, the axis of a cross and `segments` share.</summary>
    public static ColumnSpec Bins(Func<string, SpecNode?> key, SpecNode node)
    {
        var (edges, groups) = (key("edges"), key("groups"));
        return edges is not null && groups is not null ? throw node.Fault(TwoKinds) : new ColumnSpec
        {
            Edges = edges is null ? null : Edges(edges),
            EachLevel = groups?.Is("each") ?? false,
            Groups = groups is null || groups.Is("each") ? null : Groups(groups),
            Place = key("place")?.Entries().ToDictionary(entry => TextKey.Tidy(entry.Key), entry => TextKey.Tidy(entry.Value.Text())) ?? [],
        };
    }

    public static string[] Codes(SpecNode node) => node.Texts() is { Length: <= MostSpecialCodes } codes && !codes.Contains("")
        ? codes
        : throw node.Fault($"give at most {MostSpecialCodes} codes, none of them empty. An empty cell is always missing.");

    public static DecimalMark? Decimal(SpecNode? node) => node is null ? null : Keyword.Decimal(node.Text()) ?? throw node.Fault("give point or comma.");

    public static Coding? CodingOf(SpecNode? node) => node?.Is("fixed") == true ? throw node.Fault("to fix a characteristic, give its `points`.") : node?.Choice<Coding>();

    private static ColumnSpec One(SpecNode node)
    {
        var spec = node.Keys(key =>
        {
            var bins = Bins(key, node);
            return Rules(key) with
            {
                Type = key("type")?.Choice<ColumnType>(),
                Decimal = Decimal(key("decimal")),
                Special = key("special") is { } special ? Codes(special) : [],
                Missing = key("missing")?.Texts(),
                Edges = bins.Edges,
                EachLevel = bins.EachLevel,
                Groups = bins.Groups,
                Cross = key("cross") is { } cross ? Cross(cross) : null,
                Neutral = key("neutral")?.Texts() ?? [],
                Place = bins.Place,
                Coding = CodingOf(key("coding")),
                Reference = key("reference")?.Text(),
                Points = key("points")?.Items().Select(points => points.Number(-1e5, 1e5)).ToArray(),
                Reason = key("reason")?.Text(),
            };
        });
        var (forNumbers, forLevels) = (spec.Edges is not null || spec.Type == ColumnType.Numeric, spec.Groups is not null || spec.EachLevel || spec.Type == ColumnType.Categorical);
        return forNumbers && forLevels ? throw node.Fault(TwoKinds)
            : spec.Cross is not null && (spec.ImpliedType == ColumnType.Numeric || spec.Special.Length + spec.Place.Count > 0 || spec.Missing is not null)
                ? throw node.Fault("a cross has cells, not values. Give `edges` and `place` under its columns in `cross`, and `special` and `missing` under those columns' own entries.")
            : spec is { Points: not null, Edges: null, Groups: null } ? throw node.Fault("`points` need the `edges` or `groups` that they belong to.")
            : spec;
    }

    private static AxisSpec[] Cross(SpecNode node)
    {
        AxisSpec[] axes = node.IsMapping
            ? [.. node.Entries().Select(axis => new AxisSpec(axis.Key, axis.Value.Keys(key => Bins(key, axis.Value) with { MaxBins = key("maxBins")?.Integer(2, 50) })))]
            : [.. node.Texts().Select(column => new AxisSpec(column, ColumnSpec.Default))];
        return axes is [var first, var second] && TextKey.OfName(first.Column) != TextKey.OfName(second.Column) ? axes : throw node.Fault("give two different columns, as [age, income].");
    }

    private static double[] Edges(SpecNode node)
    {
        double[] edges = [.. node.Items().Select(edge => edge.Number())];
        return edges.Zip(edges.Skip(1)).Where(pair => pair.First >= pair.Second).Take(1).ToList() is [var (earlier, later)]
            ? throw node.Fault($"edges must rise, but {Wording.Number(later)} follows {Wording.Number(earlier)}. Sort them, and write them without thousands separators.")
            : edges;
    }

    private static string[][] Groups(SpecNode node)
    {
        string[][] groups = node.IsList ? [.. node.Items().Select(group => group.Texts())] : throw node.Fault("give lists of levels, as [[car, van], [education]], or the word each.");
        return groups.Any(group => group.Length == 0) ? throw node.Fault("a group is empty. Remove it.")
            : groups.SelectMany(group => group).GroupBy(TextKey.OfLevel).FirstOrDefault(same => same.Count() > 1) is { } twice
                ? throw node.Fault($"the level {Wording.Quote(twice.First())} is listed twice. Keep it in one group.")
            : groups;
    }
}
