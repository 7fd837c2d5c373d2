using System.Globalization;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Scorecards.Data;

/// <summary>Writes a spec with every choice spelled out. <see cref="SpecReader"/> is its mirror.</summary>
internal static partial class SpecWriter
{
    public static string ToYaml(Spec spec)
    {
        var root = Block(
        [
            ("formatVersion", Spec.CurrentFormat),
            ("target", spec.Target),
            ("bad", Any(spec.Bad)),
            ("good", Any(spec.Good)),
            ("indeterminate", Any(spec.Indeterminate)),
            ("id", spec.Id),
            ("weight", spec.Weight),
            ("weightKind", spec.IsWeightKindGiven ? spec.WeightKind : null),
            ("populationBadRate", spec.PopulationBadRate),
            ("rejects", RejectsYaml.Write(spec.Rejects)),
            ("outcome", OutcomeYaml.Write(spec.Outcome)),
            ("include", spec.Include),
            ("exclude", spec.Exclude),
            ("protected", Any(spec.Protected)),
            ("holdout", spec.Holdout is { IsStratified: false, Column: null } ? spec.Holdout.Share : Flow(
                ("share", spec.Holdout is { Share: 0, Column: not null } ? null : spec.Holdout.Share), ("stratified", spec.Holdout.IsStratified ? true : null), ("column", spec.Holdout.Column), ("from", spec.Holdout.From))),
            ("seed", spec.Seed),
            ("input", spec.Input == new InputSpec() ? null : Input(spec.Input)),
            ("special", spec.Special),
            ("binning", Binning(spec.Binning)),
            ("screening", SelectionYaml.Write(spec.Screening)),
            ("clustering", SelectionYaml.Write(spec.Clustering)),
            ("selection", SelectionYaml.Write(spec.Selection)),
            ("coding", spec.Coding),
            ("ridge", (object?)spec.Ridge.Penalty ?? (spec.Ridge.IsAskedFor ? "auto" : null)),
            ("constraints", Any(spec.Constraints)),
            ("ageRule", spec.AgeRule),
            ("bootstrap", spec.Bootstrap),
            ("folds", spec.Folds),
            ("diagnostics", spec.Diagnostics),
            ("scaling", Flow(("points", spec.Scaling.Points), ("odds", spec.Scaling.Odds), ("pdo", spec.Scaling.Pdo), ("intercept", spec.Scaling.Intercept), ("basePoints", spec.BasePoints))),
            ("unseen", spec.Unseen),
            .. ValidationSpecYaml.Write(spec.Validation),
            ("characteristics", Columns(spec.Characteristics)),
            ("segments", SegmentsYaml.Write(spec.Segments)),
        ]);

        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        text.WriteLine("# Training on this spec gives the same scorecard. Edit `edges` or `groups` to move a bin; remove them to search again.");
        new YamlStream(new YamlDocument(root)).Save(new Emitter(text, EmitterSettings.Default.WithNewLine("\n")), assignAnchors: false);

        // Without the closing marker, a key can be added at the end.
        return text.ToString() is var yaml && yaml.EndsWith("...\n", StringComparison.Ordinal) ? yaml[..^4] : yaml;
    }

    public static YamlMappingNode Columns(IReadOnlyDictionary<string, ColumnSpec> columns) => Block([.. columns.Select(pair => (pair.Key, (object?)Column(pair.Value)))]);

    public static (string Key, object? Value)[] Bins(ColumnSpec column) =>
    [
        ("edges", column.Edges),
        ("groups", column.EachLevel ? "each" : column.Groups is null ? null : new YamlSequenceNode(column.Groups.Select(Node))),
        ("place", column.Place.Count > 0 ? Flow([.. column.Place.Select(pair => (pair.Key, (object?)pair.Value))]) : null),
    ];

    private static YamlMappingNode Input(InputSpec input) => Flow(
        ("delimiter", input.Delimiter?.ToString()), ("encoding", input.Encoding), ("skipRows", input.SkipRows), ("header", input.Header),
        ("sheet", input.Sheet), ("decimal", input.Decimal), ("dates", input.Dates));

    private static YamlMappingNode Binning(BinningRules rules) => Flow(
        ("method", rules.Method), ("maxBins", rules.MaxBins), ("minShare", rules.MinShare), ("minRows", rules.MinRows),
        ("fineBins", rules.FineBins), ("minGain", rules.MinGain), ("trend", rules.Trend));

    private static YamlMappingNode Column(ColumnSpec column) => Block(
    [
        ("cross", column.Cross is null ? null : Block([.. column.Cross.Select(axis => (axis.Column, (object?)Block([.. Bins(axis.Bins), ("maxBins", axis.Bins.MaxBins)])))])),
        ("type", column.Type),
        ("decimal", column.Decimal),
        ("special", Any(column.Special)),
        ("missing", column.Missing),
        .. Bins(column),
        ("neutral", Any(column.Neutral)),
        ("coding", column.Coding),
        ("reference", column.Reference),
        ("points", column.Points),
        ("method", column.Method),
        ("trend", column.Trend),
        ("maxBins", column.MaxBins),
        ("minShare", column.MinShare),
        ("minRows", column.MinRows),
        ("reason", column.Reason),
    ]);

    private static string[]? Any(string[] values) => values.Length > 0 ? values : null;

    /// <summary>Null values are left out.</summary>
    public static YamlMappingNode Block(params (string Key, object? Value)[] entries) =>
        new(entries.Where(entry => entry.Value is not null).Select(entry => KeyValuePair.Create(Node(entry.Key), Node(entry.Value!))));

    public static YamlMappingNode Flow(params (string Key, object? Value)[] entries)
    {
        var mapping = Block(entries);
        mapping.Style = MappingStyle.Flow;
        return mapping;
    }

    private static YamlNode Node(object value) => value switch
    {
        YamlNode node => node,
        string text => new YamlScalarNode(text) { Style = PlainInAnyParser().IsMatch(text) ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted },
        Array items => new YamlSequenceNode(items.Cast<object>().Select(Node)) { Style = SequenceStyle.Flow },
        Enum choice => new YamlScalarNode(Keyword.Of(choice)),
        _ => new YamlScalarNode(value is double number ? Wording.Number(number) : TypedCell.Text(value)),
    };

    [GeneratedRegex(@"^(?!(?i:true|false|yes|no|on|off|y|n|null)\z)[A-Za-z][A-Za-z0-9_]*\z")]
    private static partial Regex PlainInAnyParser();
}
