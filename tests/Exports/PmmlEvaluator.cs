using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Scorecards.Tests;

/// <summary>Runs a PMML 4.4 Scorecard, or a MiningModel that selects one. It knows the standard and nothing of the product, and throws on what it does not know.</summary>
internal sealed partial class PmmlEvaluator(string path)
{
    private static readonly XNamespace Pmml = "http://www.dmg.org/PMML-4_4";

    private readonly XElement _root = XDocument.Load(path, LoadOptions.PreserveWhitespace).Element(Pmml + "PMML")!;

    /// <summary>A null score is an invalid result.</summary>
    public (double? Score, string[] Reasons) Evaluate(Func<string, string> input)
    {
        var (model, fields) = (_root.Element(Pmml + "Scorecard") ?? _root.Element(Pmml + "MiningModel")!, new Dictionary<string, object?>());
        return Evaluate(model, fields, input);
    }

    private (double? Score, string[] Reasons) Evaluate(XElement model, Dictionary<string, object?> fields, Func<string, string> input)
    {
        foreach (var name in model.Element(Pmml + "MiningSchema")!.Elements().Where(field => Get(field, "usageType") == "active").Select(field => Get(field, "name")))
        {
            var (field, text) = (_root.Element(Pmml + "DataDictionary")!.Elements().Single(each => Get(each, "name") == name), input(name));
            if (!fields.ContainsKey(name) && !TryCast(field, field.Elements().Any(value => Get(value, "property") == "missing" && Get(value, "value") == text) ? null : text, fields))
            {
                return (null, []);
            }
        }

        if (model.Elements(Pmml + "LocalTransformations").Elements().Any(field => !TryCast(field, Value(field.Elements().Single(), fields), fields)))
        {
            return (null, []);
        }

        if (model.Element(Pmml + "Segmentation") is { } segmentation)
        {
            Assert.Equal("selectFirst", Get(segmentation, "multipleModelMethod"));
            return segmentation.Elements().FirstOrDefault(segment => Holds(segment.Elements().First(), fields) == true) is { } first ? Evaluate(first.Elements().Last(), fields, input) : (null, []);
        }

        var (score, gaps) = ((double)model.Attribute("initialScore")!, new List<(string Code, double Gap)>());
        foreach (var characteristic in model.Element(Pmml + "Characteristics")!.Elements())
        {
            if (characteristic.Elements().FirstOrDefault(each => Holds(each.Elements().First(), fields) == true) is not { } attribute)
            {
                return (null, []);
            }

            var points = (double?)attribute.Attribute("partialScore") ?? (double)Value(attribute.Element(Pmml + "ComplexPartialScore")!.Elements().Single(), fields)!;
            score += points;
            gaps.Add((Get(characteristic, "reasonCode"), (double)characteristic.Attribute("baselineScore")! - points));
        }

        var reasons = gaps.GroupBy(gap => gap.Code).Select(same => (same.Key, Gap: Math.Round(same.Sum(gap => gap.Gap), 9))).Where(each => each.Gap > 0).OrderByDescending(each => each.Gap);
        return (score, [.. reasons.Take(4).Select(each => each.Key)]);
    }

    private static string Get(XElement element, string attribute) => (string)element.Attribute(attribute)!;

    private static bool TryCast(XElement field, object? value, Dictionary<string, object?> fields)
    {
        var isNumber = Get(field, "dataType") == "double";
        fields.Add(Get(field, "name"), isNumber && value is string text && double.TryParse(text, NumberStyles.Float, null, out var number) ? number : value);
        return !isNumber || fields[Get(field, "name")] is not string;
    }

    /// <summary>Null is the standard's UNKNOWN.</summary>
    private static bool? Holds(XElement predicate, Dictionary<string, object?> fields) => predicate.Name.LocalName switch
    {
        "True" => true,
        "CompoundPredicate" => predicate.Elements().Select(each => Holds(each, fields)).Aggregate((first, second) => Get(predicate, "booleanOperator") switch
        {
            "and" => first & second,
            "or" => first | second,
            var other => throw new NotSupportedException(other),
        }),
        "SimpleSetPredicate" when Get(predicate, "booleanOperator") == "isIn" => fields[Get(predicate, "field")] is string text ? Items(predicate.Elements().Single()).Contains(text) : null,
        "SimplePredicate" => (Get(predicate, "operator"), fields[Get(predicate, "field")]) switch
        {
            ("isMissing", var value) => value is null,
            ("isNotMissing", var value) => value is not null,
            (_, null) => null,
            ("equal", string text) => text == Get(predicate, "value"),
            ("equal", double number) => number == (double)predicate.Attribute("value")!,
            ("notEqual", double number) => number != (double)predicate.Attribute("value")!,
            ("lessThan", double number) => number < (double)predicate.Attribute("value")!,
            ("greaterOrEqual", double number) => number >= (double)predicate.Attribute("value")!,
            var other => throw new NotSupportedException($"{other}"),
        },
        var other => throw new NotSupportedException(other),
    };

    private static List<string> Items(XElement array)
    {
        var items = Item().Matches(array.Value).Select(match => match.Groups["text"].Value.Replace("\\\"", "\"", StringComparison.Ordinal)).ToList();
        Assert.Equal((int)array.Attribute("n")!, items.Count);
        return items;
    }

    private static object? Value(XElement expression, Dictionary<string, object?> fields) => expression.Name.LocalName switch
    {
        "Constant" => Get(expression, "dataType") == "string" ? expression.Value : (double)expression,
        "FieldRef" => fields[Get(expression, "field")],
        _ => (Get(expression, "function"), expression.Elements().Select(each => Value(each, fields)).ToArray()) switch
        {
            (_, [null, ..]) => null,
            ("if", [bool condition, var then, .. var otherwise]) => condition ? then : otherwise.FirstOrDefault(),
            ("trimBlanks", [string text]) => text.Trim(' ', '\t', '\r', '\n'),
            ("isNotIn", [var value, .. var list]) => !list.Contains(value),
            ("lessThan", [double left, double right]) => left < right,
            ("+", [double left, double right]) => left + right,
            ("-", [double left, double right]) => left - right,
            ("*", [double left, double right]) => left * right,
            ("floor", [double value]) => Math.Floor(value),
            ("ceil", [double value]) => Math.Ceiling(value),
            var (other, _) => throw new NotSupportedException(other),
        },
    };

    [GeneratedRegex("""
        "(?<text>(\\"|[^"])*)"|(?<text>\S+)
        """)]
    private static partial Regex Item();
}
