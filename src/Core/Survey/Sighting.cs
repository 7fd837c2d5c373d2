namespace Scorecards.Core;

/// <summary>How many rows hold some kind of cell, and the first of them.</summary>
[GenerateSerializer, Immutable, Alias("sighting")]
internal sealed record Sighting(long Rows, string Place, string Text)
{
    public static Sighting? Merge(Sighting? earlier, Sighting? later) =>
        earlier is null || later is null ? earlier ?? later : earlier with { Rows = earlier.Rows + later.Rows };

    public static Dictionary<TKey, Sighting> Merge<TKey>(Dictionary<TKey, Sighting> earlier, Dictionary<TKey, Sighting> later)
        where TKey : notnull
    {
        var merged = new Dictionary<TKey, Sighting>(earlier);
        foreach (var (key, sighting) in later)
        {
            merged[key] = Merge(merged.GetValueOrDefault(key), sighting)!;
        }

        return merged;
    }

    /// <summary>The start of a message about the first such cell.</summary>
    public string In(string column) => $"{Place}, column {Wording.Quote(column)}: {Wording.Quote(Text)}";
}
