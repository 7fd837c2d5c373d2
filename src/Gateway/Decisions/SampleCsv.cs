using System.Text;
using System.Text.Json;

namespace Scorecards.Gateway;

/// <summary>
/// Spells kept decisions as a development sample. It has no score or decision, which training would take for
/// characteristics.
/// </summary>
/// <param name="isVerbatim">Whether even a text that a spreadsheet would run is written as it came.</param>
internal sealed class SampleCsv(bool isVerbatim)
{
    /// <summary>The spec that trains on the sample, with reject inference.</summary>
    public const string Spec = $$"""
        target: {{Outcome}}
        bad: [{{Bad}}]
        id: {{Reference}}
        exclude: [{{Date}}]
        rejects: { column: {{Outcome}}, value: {{Rejected}} }
        """;

    private const string Reference = "reference";
    private const string Date = "decided_on";
    private const string Outcome = "outcome";
    private const string Good = "good";
    private const string Bad = "bad";
    private const string Rejected = "rejected";
    private const int MostFields = 2000;

    private static readonly string[] OwnColumns = [Reference, Date, Outcome];

    private readonly List<string> _fields = [];
    private readonly Dictionary<string, int> _placeOfKey = [];
    private readonly Dictionary<string, int> _placeOfSpelling = [];

    public static string DateOf(KeptDecision decision) =>
        decision.At.UtcDateTime.ToString("yyyy-MM-dd", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Returns good, bad or rejected, or null where the outcome is not known.</summary>
    public static string? OutcomeOf(KeptDecision decision)
    {
        if (decision.Outcome.IsKnown())
        {
            return decision.Outcome.Bad == true ? Bad : Good;
        }

        return decision.Outcome.IsReject(decision.Ruling.Decision) ? Rejected : null;
    }

    /// <summary>Makes a column for each field. Spellings that a card would take for one name share a column.</summary>
    public void AddFieldsOf(KeptDecision decision)
    {
        foreach (var field in JsonElement.Parse(decision.Inputs).EnumerateObject())
        {
            var name = field.Name;
            if (_placeOfSpelling.ContainsKey(name))
            {
                continue;
            }

            var key = TextKey.OfName(name);
            if (_placeOfKey.TryAdd(key, _fields.Count))
            {
                _fields.Add(name);
            }

            _placeOfSpelling[name] = _placeOfKey[key];
        }

        if (_placeOfSpelling.Count > MostFields)
        {
            throw new BadInputException(
                $"These applicants have more than {MostFields:N0} different fields. Choose fewer months."
            );
        }
    }

    public object?[] Header() => [.. OwnColumns, .. _fields.Select(Unreserved)];

    public object?[] Row(KeptDecision decision)
    {
        var cells = new object?[_fields.Count];
        foreach (var field in JsonElement.Parse(decision.Inputs).EnumerateObject())
        {
            if (field.Value.ValueKind != JsonValueKind.Null && _placeOfSpelling.TryGetValue(field.Name, out var place))
            {
                cells[place] = Cell(References.Text(field.Value) ?? References.Raw(field.Value));
            }
        }

        return [Cell(decision.Reference), DateOf(decision), OutcomeOf(decision), .. cells];
    }

    /// <summary>
    /// A sign alone is a common level, and no formula. Behind an apostrophe, the next card would learn a level that no
    /// applicant sends.
    /// </summary>
    private object Cell(string text) =>
        isVerbatim || text.Trim(' ') is "-" or "+" ? CsvWriter.Quote(Encoding.UTF8.GetBytes(text)) : text;

    /// <summary>A field that is named like one of the sample's own columns gives way to it.</summary>
    private string Unreserved(string field)
    {
        if (!OwnColumns.Any(own => TextKey.OfName(own) == TextKey.OfName(field)))
        {
            return field;
        }

        do
        {
            field = $"input_{field}";
        } while (_placeOfKey.ContainsKey(TextKey.OfName(field)));

        return field;
    }
}
