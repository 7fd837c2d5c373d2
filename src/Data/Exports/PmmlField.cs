using System.Xml.Linq;
using static Scorecards.Data.PmmlExport;

namespace Scorecards.Data;

/// <summary>A column as PMML reads it, and the predicates that find its bins.</summary>
internal sealed class PmmlField
{
    private readonly CardCharacteristic _input;
    private readonly RawMatching _matching;

    /// <summary>The field that holds its number: the input itself, unless a special code is a word, which a double cannot hold.</summary>
    private readonly string? _number;

    /// <summary>The field that holds its text without padding; null where the input is a double.</summary>
    private readonly string? _text;

    public PmmlField(CardCharacteristic input, PmmlNames names)
    {
        (_input, _matching) = (input, new RawMatching(input));
        _number = input.Type != ColumnType.Numeric ? null : names.IsText(Name) ? names.Unused($"{Name} (number)") : Name;
        _text = IsNumber ? null : names.Unused($"{Name} (trimmed)");
    }

    public string Name => _input.Name;

    /// <summary>Whether the input itself is a double.</summary>
    public bool IsNumber => _number == Name;

    public string[] MissingWords => _matching.MissingWords;

    /// <summary>The number of bins where development had no missing value.</summary>
    public int MissingBin => _matching.MissingBin;

    public XElement Number() => FieldRef(_number!);

    public IEnumerable<XElement> DerivedFields()
    {
        if (_text is null)
        {
            yield break;
        }

        yield return Element("DerivedField", Typed(_text, isNumber: false), Apply("trimBlanks", FieldRef(Name)));
        if (_number is not null)
        {
            var words = Trimmed([.. _matching.Words.SelectMany(bin => bin), .. MissingWords]).Select(word => Element("Constant", Set("dataType", "string"), word));
            yield return Element("DerivedField", Typed(_number, isNumber: true), Apply("if", Apply("isNotIn", FieldRef(_text), words), FieldRef(_text)));
        }
    }

    public XElement IsMissing() => Any([Simple(Name, "isMissing"), .. _text is null ? [] : Words(MissingWords), .. _matching.MissingNumbers.Select(number => Simple(_number!, "equal", number))])!;

    /// <summary>True of the rows in one bin and no others, whatever the order of the tests. Null for a bin that no row can reach.</summary>
    public XElement? IsIn(int bin) => Any(
    [
        bin == MissingBin ? IsMissing() : null,
        IsValueOf(bin),
        _input.Bins[bin].Range is { } range ? IsWithin(range) : null,
    ]);

    /// <summary>A level or special code of the bin.</summary>
    public XElement? IsValueOf(int bin) => Any([.. Words(_matching.Words[bin]), .. _matching.Codes[bin].Select(code => Simple(_number!, "equal", code))]);

    /// <summary>A measurement in the range: not a special code, nor a number that spells missing.</summary>
    public XElement IsWithin(double?[] range) => All(
    [
        range[0] is { } lower ? Simple(_number!, "greaterOrEqual", lower) : null,
        range[1] is { } upper ? Simple(_number!, "lessThan", upper) : null,
        .. _matching.MissingNumbers.Concat(_matching.Codes.SelectMany(codes => codes)).Where(code => !(code < range[0] || code >= range[1])).Select(code => Simple(_number!, "notEqual", code)),
    ]) ?? Simple(_number!, "isNotMissing");

    public static XElement? Any(XElement?[] predicates) => Compound("or", [.. predicates.OfType<XElement>()]);

    public static XElement? All(XElement?[] predicates) => Compound("and", [.. predicates.OfType<XElement>()]);

    public static XElement Apply(string function, params object[] arguments) => Element("Apply", Set("function", function), arguments);

    private static string[] Trimmed(string[] words) => [.. words.Select(word => word.Trim(' ', '\t', '\r', '\n')).Distinct()];

    private static XElement FieldRef(string name) => Element("FieldRef", Set("field", name));

    private static XElement Simple(string field, string comparison, object? value = null) =>
        Element("SimplePredicate", Set("field", field), Set("operator", comparison), value is null ? null : Set("value", value));

    private static XElement? Compound(string joiner, XElement[] predicates) =>
        predicates.Length > 1 ? Element("CompoundPredicate", Set("booleanOperator", joiner), predicates) : predicates.FirstOrDefault();

    /// <summary>Evaluators differ on escapes within an array, so a spelling that would need one is compared alone.</summary>
    private IEnumerable<XElement> Words(string[] words)
    {
        words = Trimmed(words);
        string[] plain = [.. words.Where(word => word != "" && word == TextKey.Tidy(word) && !word.AsSpan().ContainsAny('"', '\\'))];
        var array = Element("Array", Set("n", plain.Length), Set("type", "string"), string.Join(' ', plain.Select(word => $"\"{word}\"")));
        var alone = words.Except(plain).Select(word => Simple(_text!, "equal", word));
        return plain.Length == 0 ? alone : alone.Prepend(Element("SimpleSetPredicate", Set("field", _text!), Set("booleanOperator", "isIn"), array));
    }
}
