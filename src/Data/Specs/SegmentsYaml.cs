namespace Scorecards.Data;

/// <summary>The `segments` of a spec, read and written.</summary>
internal static class SegmentsYaml
{
    private const string Refuse = "refuse";

    public static SegmentSpec Read(SpecNode node) => !node.IsMapping
        ? new SegmentSpec(node.Text(), ColumnSpec.Default, null, new Dictionary<string, Dictionary<string, ColumnSpec>>())
        : node.Keys(key => new SegmentSpec(
            key("column")?.Text() ?? throw node.Fault("name the `column` whose values or ranges are the segments."),
            ColumnSpecReader.Bins(key, node),
            key("unseen") is { } unseen && !unseen.Is(Refuse) ? TextKey.Tidy(unseen.Text()) : null,
            key("characteristics")?.Entries().ToDictionary(entry => entry.Key, entry => ColumnSpecReader.All(entry.Value)) ?? []));

    public static object? Write(SegmentSpec? spec) => spec is null ? null : SpecWriter.Block(
    [
        ("column", spec.Column),
        .. SpecWriter.Bins(spec.Bins),
        ("unseen", spec.Unseen ?? Refuse),
        ("characteristics", spec.Characteristics.Count == 0 ? null : SpecWriter.Block([.. spec.Characteristics.Select(pair => (pair.Key, (object?)SpecWriter.Columns(pair.Value)))])),
    ]);
}
