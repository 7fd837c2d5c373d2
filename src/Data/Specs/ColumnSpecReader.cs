namespace Scorecards.Data;

/// <summary>Reads the `characteristics` of a spec, and refuses bins that could not be used exactly as given.</summary>
internal static class ColumnSpecReader
{
    private const int MostSpecialCodes = 100;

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

    public static string[] Codes(SpecNode node) => node.Texts() is { Length: <= MostSpecialCodes } codes && !codes.Contains("")
        ? codes
        : throw node.Fault($"give at most {MostSpecialCodes} codes, none of them empty. An empty cell is always missing.");

    public static DecimalMark? Decimal(SpecNode? node) => node is null ? null : Keyword.Decimal(node.Text()) ?? throw node.Fault("give point or comma.");

    public static Coding? CodingOf(SpecNode? node) => node?.Is("fixed") == true ? throw node.Fault("to fix a characteristic, give its `points`.") : node?.Choice<Coding>();

    private static ColumnSpec One(SpecNode node)
    {
        var spec = node.Keys(key =>
        {
            var groups = key("groups");
            return Rules(key) with
            {
                Type = key("type")?.Choice<ColumnType>(),
                Decimal = Decimal(key("decimal")),
                Special = key("special") is { } special ? Codes(special) : [],
                Missing = key("missing")?.Texts(),
                Edges = key("edges") is { } edges ? Edges(edges) : null,
                EachLevel = groups?.Is("each") ?? false,
                Groups = groups is null || groups.Is("each") ? null : Groups(groups),
                Neutral = key("neutral")?.Texts() ?? [],
                Place = key("place")?.Entries().ToDictionary(entry => TextKey.Tidy(entry.Key), entry => TextKey.Tidy(entry.Value.Text())) ?? [],
                Coding = CodingOf(key("coding")),
                Reference = key("reference")?.Text(),
                Points = key("points")?.Items().Select(points => points.Number(-1e5, 1e5)).ToArray(),
                Reason = key("reason")?.Text(),
            };
        });
        var (forNumbers, forLevels) = (spec.Edges is not null || spec.Type == ColumnType.Numeric, spec.Groups is not null || spec.EachLevel || spec.Type == ColumnType.Categorical);
        return forNumbers && forLevels ? throw node.Fault("`edges` are for a numeric column and `groups` for a categorical one. Keep to one kind.")
            : spec is { Points: not null, Edges: null, Groups: null } ? throw node.Fault("`points` need the `edges` or `groups` that they belong to.")
            : spec;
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
