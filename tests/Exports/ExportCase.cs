using System.Text.Json.Nodes;

namespace Scorecards.Tests;

/// <summary>A model, rows that try it hard, and what the scorer makes of them.</summary>
/// <param name="Rows">Its first column, n, numbers the rows from 0.</param>
internal sealed record ExportCase(Trained Model, TextTable Rows, TextTable Scores)
{
    public const string AwkwardName = "=kind\" <b>'x'</b>];-- é名";

    private static readonly string[] AwkwardLevels =
    [
        "O'Brien", "say \"hi\"", "<script>alert(1)</script>", "=1+1", @"back\slash\", "дом", "住宅 ローン", "two  spaces", "line\nbreak", "a&b;--", "cafe\u0301", "1.0",
    ];

    private static readonly Dictionary<string, string> SharedSpecs = new()
    {
        ["german"] = "target: creditability",
        ["crx"] = "{ target: A16, bad: '-' }",
        ["hmeq"] = "target: BAD",
        ["taiwan"] = "target: default_payment_next_month\nexclude: [ID]",
        ["accepts"] = "target: bad\nweight: weight\nexclude: [app_id]",
        ["thesis20"] = "{ target: default, holdout: 0, screening: none, selection: none, include: [family_size], characteristics: { family_size: { groups: each } } }",
    };

    private static readonly Dictionary<string, string> AwkwardSpecs = new()
    {
        ["awkward"] = "cutoff: 505\ncharacteristics: { amount: { reason: Same }, ratio: { reason: Same } }",
        ["refusing"] = "unseen: refuse\ncutoff: 505\ncharacteristics: { ratio: { missing: ['7', unknown] } }",
        ["raw"] = "unseen: worst\nscaling: { points: 0, intercept: base }\ncharacteristics: { amount: { coding: raw }, count: { coding: raw }, ratio: { coding: joint } }",
        ["segments"] = "cutoff: 505\nsegments: { column: count, edges: [3], place: { '#': 0 }, unseen: 4 }\ncharacteristics: { amount: { coding: raw } }",
        ["strict segments"] = "segments: { column: amount, edges: [2500] }\nspecial: [-9, '#', 7]",
        ["crossed"] = $"characteristics: {{ one: {{ cross: [amount, count] }}, two: {{ cross: [ratio, '{AwkwardName.Replace("'", "''", StringComparison.Ordinal)}'] }} }}",
        ["strict cross"] = "unseen: refuse\ninclude: [ratio]\ncharacteristics: { one: { cross: [amount, count] } }",
    };

    public static TheoryData<string> Names => [.. AwkwardSpecs.Keys, .. SharedSpecs.Keys];

    public static TextTable Awkward()
    {
        var table = TextTable.Random(31, 1500).Select("amount", "count", "ratio", "kind", "bad")
            .With("kind", (row, kind) => kind == "" ? (row % 2 == 0 ? "N/A" : "Null ") : AwkwardLevels[kind[^1] - 'a'] is var level && row % 7 == 0 ? $" {level.ToUpperInvariant()}" : kind == "kind b" ? level + "\t" : level)
            .With("count", (row, count) => row % 19 == 0 ? "#" : count);
        return table with { Header = ["amount", "count", "ratio", AwkwardName, "bad"] };
    }

    public static Task<Trained> TrainAwkwardAsync(Workspace work, string more = "") =>
        work.TrainAsync(work.Save(Awkward().ToText()), $"target: bad\nscreening: none\nselection: none\n{(more.Contains("special", StringComparison.Ordinal) ? "" : "special: [-9, '#']")}\n{more}");

    public static async Task<ExportCase> MakeAsync(Workspace work, string name)
    {
        var (model, table) = SharedSpecs.TryGetValue(name, out var spec)
            ? (await work.TrainAsync(Repository.Data(name), spec), TextTable.Read(Repository.Data(name)))
            : (await TrainAwkwardAsync(work, AwkwardSpecs[name]), Awkward());
        table = table.Select([.. Inputs(model).Select(input => input.Text("name")).Distinct()]);
        var trials = table.Header.SelectMany((column, j) => Trials(model, column).Select(text => table.Rows[0].Select((cell, i) => i == j ? text : cell).ToArray()));
        table = (table with { Rows = [.. table.Rows, .. trials] }).With("n", (row, _) => $"{row}").Select(["n", .. table.Header]);
        return new ExportCase(model, table, (await work.ScoreAsync(model, work.Save(table.ToText()), "--decimal", "point")).Scores);
    }

    /// <summary>What reads a column, in the model file.</summary>
    public static IEnumerable<JsonNode> Inputs(Trained model) => JsonNode.Parse(model.Model)!["characteristics"]!.Items().SelectMany(each => each["cross"]?.Items() ?? [each]);

    /// <summary>Each edge and its neighbouring doubles, missing values, special codes, and what development never saw.</summary>
    private static IEnumerable<string> Trials(Trained model, string column) =>
        Inputs(model).Where(input => input.Text("name") == column).SelectMany(input => input["bins"]!.Items()).Select(bin => (double?)bin["range"]?[0]).OfType<double>()
            .SelectMany(edge => new[] { edge, edge == 0 ? -1e-9 : Math.BitDecrement(edge), edge + 1e-9 }).Select(number => $"{number:R}")
            .Concat(["", "?", "NA", "-9", "#", "7", "never seen", "-1234.5", "1e30"]);
}
