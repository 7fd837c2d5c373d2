using System.Xml.Linq;
using static Scorecards.Data.PmmlExport;
using static Scorecards.Data.PmmlField;

namespace Scorecards.Data;

/// <summary>One characteristic in PMML. The first true predicate wins, so they run: missing, special codes, ranges or levels, anything else.</summary>
internal sealed class PmmlCharacteristic(Scorecard card, int index, PmmlNames names)
{
    private readonly CardCharacteristic _characteristic = card.Characteristics[index];

    public PmmlField[] Fields { get; } = [.. card.Characteristics[index].Inputs().Select(input => new PmmlField(input, names))];

    private int? Unseen => card.Unseen == UnseenRule.Refuse ? null : _characteristic.Unseen(card.Unseen).Points;

    public XElement Characteristic() => Element(
        "Characteristic",
        Set("name", _characteristic.Name),

        // PMML adds up the gaps of equal codes, where the scorer ranks each characteristic alone.
        Set("reasonCode", card.Characteristics.Count(each => each.Reason == _characteristic.Reason) > 1 ? $"{_characteristic.Reason} ({_characteristic.Name})" : _characteristic.Reason),
        Set("baselineScore", Math.Round(card.BaselinePoints(index), 6)),
        Fields is [var field] ? Lines(field) : CrossedLines(),
        Line(Unseen, Element("True")));

    private static XElement? Line(int? points, XElement? predicate) => points is null || predicate is null ? null : Element("Attribute", Set("partialScore", points), predicate);

    private static XElement Constant(double value) => Element("Constant", Set("dataType", "double"), value);

    private XElement?[] Lines(PmmlField field) =>
    [
        Line(_characteristic.Bins.ElementAtOrDefault(field.MissingBin)?.Points ?? Unseen, field.IsMissing()),
        .. _characteristic.Bins.Select((bin, i) => Line(bin.Points, field.IsValueOf(i))),
        .. _characteristic.Slope is { } slope
            ? [Element("Attribute", field.IsWithin([null, null]), Element("ComplexPartialScore", RawPoints(field, slope)))]
            : _characteristic.Bins.Where(bin => bin.Range is not null).Select(bin => Line(bin.Points, field.IsWithin(bin.Range!))),
    ];

    private XElement?[] CrossedLines()
    {
        var cells = Grid.CodesOfBins(_characteristic.Binning());
        return [.. _characteristic.Bins.Select((bin, i) => Line(bin.Points, Any([.. cells[i].Select(cell =>
            (Fields[0].IsIn(cell.First), Fields[1].IsIn(cell.Second)) is ({ } first, { } second) ? All([first, second]) : null)])))];
    }

    /// <summary>The scorer's arithmetic in its order, with halves rounded away from zero.</summary>
    private XElement RawPoints(PmmlField field, double slope)
    {
        var exact = Apply("-", Constant(card.ExactPoints(0)), Apply("*", Constant(card.Scaling.Factor()), Apply("*", Constant(slope), field.Number())));
        return Apply(
            "if",
            Apply("lessThan", new XElement(exact), Constant(0)),
            Apply("ceil", Apply("-", new XElement(exact), Constant(0.5))),
            Apply("floor", Apply("+", exact, Constant(0.5))));
    }
}
