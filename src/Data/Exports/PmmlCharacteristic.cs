using System.Xml.Linq;
using static Scorecards.Data.PmmlExport;

namespace Scorecards.Data;

/// <summary>One characteristic in PMML. The first true predicate wins, so they run: missing, special codes, ranges or levels, anything else.</summary>
internal sealed class PmmlCharacteristic
{
    private readonly Scorecard _card;
    private readonly int _index;
    private readonly CardCharacteristic _characteristic;
    private readonly RawMatching _matching;

    /// <summary>The field that holds its number: the input itself, unless a special code is a word, which a double cannot hold.</summary>
    private readonly string? _number;

    /// <param name="unused">Makes a name that no other field has.</param>
    public PmmlCharacteristic(Scorecard card, int index, Func<string, string> unused)
    {
        (_card, _index, _characteristic, _matching) = (card, index, card.Characteristics[index], new RawMatching(card.Characteristics[index]));
        _number = _characteristic.Type != ColumnType.Numeric ? null : _characteristic.Words().Any() ? unused($"{Name} (number)") : Name;
    }

    private string Name => _characteristic.Name;

    public XElement DataField() => Element(
        "DataField", Typed(Name, isNumber: _number == Name), _matching.MissingWords.Select(word => Element("Value", Set("value", word), Set("property", "missing"))));

    public XElement? DerivedField() => _number is null || _number == Name ? null : Element(
        "DerivedField",
        Typed(_number, isNumber: true),
        Apply("if", Apply("isNotIn", Field(Name), _matching.Words.SelectMany(words => words).Select(word => Element("Constant", Set("dataType", "string"), word))), Field(Name)));

    public XElement Characteristic()
    {
        var bins = _characteristic.Bins;
        var unseen = _card.Unseen == UnseenRule.Refuse ? (int?)null : _characteristic.Unseen(_card.Unseen).Points;
        var missing = Any([Simple(Name, "isMissing"), .. _matching.MissingNumbers.Select(number => Simple(_number!, "equal", number))]);

        // PMML adds up the gaps of equal codes, where the scorer ranks each characteristic alone.
        var reason = _card.Characteristics.Count(each => each.Reason == _characteristic.Reason) > 1 ? $"{_characteristic.Reason} ({Name})" : _characteristic.Reason;
        return Element(
            "Characteristic",
            Set("name", Name),
            Set("reasonCode", reason),
            Set("baselineScore", Math.Round(_card.BaselinePoints(_index), 6)),
            Line(_matching.MissingBin < bins.Length ? bins[_matching.MissingBin].Points : unseen, missing),
            bins.Select((bin, i) => Line(bin.Points, Any([.. Words(_matching.Words[i]), .. _matching.Codes[i].Select(code => Simple(_number!, "equal", code))]))),
            _characteristic.Slope is { } slope
                ? Element("Attribute", Within([null, null], unseen), Element("ComplexPartialScore", RawPoints(slope)))
                : bins.Where(bin => bin.Range is not null).Select(bin => Line(bin.Points, Within(bin.Range!, unseen))),
            Line(unseen, Element("True")));
    }

    private static XElement? Line(int? points, XElement? predicate) => points is null || predicate is null ? null : Element("Attribute", Set("partialScore", points), predicate);

    private static XElement Simple(string field, string comparison, object? value = null) =>
        Element("SimplePredicate", Set("field", field), Set("operator", comparison), value is null ? null : Set("value", value));

    private static XElement? Any(XElement[] predicates) => Compound("or", predicates);

    private static XElement? Compound(string joiner, XElement[] predicates) =>
        predicates.Length > 1 ? Element("CompoundPredicate", Set("booleanOperator", joiner), predicates) : predicates.FirstOrDefault();

    private static XElement Apply(string function, params object[] arguments) => Element("Apply", Set("function", function), arguments);

    private static XElement Field(string name) => Element("FieldRef", Set("field", name));

    private static XElement Constant(double value) => Element("Constant", Set("dataType", "double"), value);

    /// <summary>Evaluators differ on escapes within an array, so a spelling that would need one is compared alone.</summary>
    private IEnumerable<XElement> Words(string[] words)
    {
        string[] plain = [.. words.Where(word => word == TextKey.Tidy(word) && !word.AsSpan().ContainsAny('"', '\\'))];
        var array = Element("Array", Set("n", plain.Length), Set("type", "string"), string.Join(' ', plain.Select(word => $"\"{word}\"")));
        var alone = words.Except(plain).Select(word => Simple(Name, "equal", word));
        return plain.Length == 0 ? alone : alone.Prepend(Element("SimpleSetPredicate", Set("field", Name), Set("booleanOperator", "isIn"), array));
    }

    /// <param name="unseen">Where it is null, a number that spells missing has no line of its own, and must not fall into a range.</param>
    private XElement Within(double?[] range, int? unseen) => Compound("and", [.. new[]
    {
        range[0] is { } lower ? Simple(_number!, "greaterOrEqual", lower) : null,
        range[1] is { } upper ? Simple(_number!, "lessThan", upper) : null,
    }.OfType<XElement>().Concat(unseen is null ? _matching.MissingNumbers.Select(number => Simple(_number!, "notEqual", number)) : [])]) ?? Simple(_number!, "isNotMissing");

    /// <summary>The scorer's arithmetic in its order, with halves rounded away from zero.</summary>
    private XElement RawPoints(double slope)
    {
        var exact = Apply("-", Constant(_card.ExactPoints(0)), Apply("*", Constant(_card.Scaling.Factor()), Apply("*", Constant(slope), Field(_number!))));
        return Apply(
            "if",
            Apply("lessThan", new XElement(exact), Constant(0)),
            Apply("ceil", Apply("-", new XElement(exact), Constant(0.5))),
            Apply("floor", Apply("+", exact, Constant(0.5))));
    }
}
