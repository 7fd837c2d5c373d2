using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Scorecards.Data;

/// <summary>A card as a PMML 4.4 Scorecard, with reason codes. Segments become a MiningModel that selects one Scorecard.</summary>
internal sealed class PmmlExport
{
    private static readonly XNamespace Pmml = "http://www.dmg.org/PMML-4_4";

    private readonly PmmlNames _names;
    private readonly List<PmmlField> _fields = [];
    private readonly string _target;
    private readonly string[] _outputs;

    private PmmlExport(Scorecard card)
    {
        _names = new PmmlNames(card);
        _target = _names.Unused("predicted_score");
        _outputs = [.. Enumerable.Range(1, Scorer.MostReasons).Select(rank => $"reason{rank}").Prepend("score").Select(_names.Unused)];
    }

    public static byte[] ToUtf8(Scorecard card)
    {
        ExportLimits.RequirePoints(card, "PMML");
        using var bytes = new MemoryStream();
        using (var writer = XmlWriter.Create(bytes, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false), NewLineChars = "\n" }))
        {
            new PmmlExport(card).Document(card).Save(writer);
        }

        return [.. bytes.ToArray(), (byte)'\n'];
    }

    public static XElement Element(string name, params object?[] content) => new(Pmml + name, content);

    public static XAttribute Set(string name, object value) => value is string text && text.Any(letter => !XmlConvert.IsXmlChar(letter) && !char.IsSurrogate(letter))
        ? throw new BadInputException($"PMML cannot express {Wording.Quote(text)}: XML has no way to write one of its control characters.\nClean the data, and train again.")
        : new XAttribute(name, value);

    public static XAttribute[] Typed(string name, bool isNumber) => [Set("name", name), Set("optype", isNumber ? "continuous" : "categorical"), Set("dataType", isNumber ? "double" : "string")];

    private static XElement DataField(IGrouping<string, PmmlField> readers) => Element(
        "DataField", Typed(readers.Key, readers.First().IsNumber), readers.Select(field => field.MissingWords.AsEnumerable()).Aggregate(Enumerable.Intersect).Select(word => Element("Value", Set("value", word), Set("property", "missing"))));

    private static XElement? Transformations(IEnumerable<PmmlField> fields) =>
        fields.SelectMany(field => field.DerivedFields()).ToList() is [_, ..] derived ? Element("LocalTransformations", derived) : null;

    private XElement Document(Scorecard card)
    {
        var model = card.Segments is null ? Card(card) : Segments(card);
        var cutoff = card.Cutoff is null ? "" : $" Approve from {card.Cutoff.Score}.";
        return Element(
            "PMML",
            Set("version", "4.4"),
            Element(
                "Header",
                Set("description", $"Scorecard for {card.Target.Column}. A higher score is safer.{cutoff} Model {ModelFile.Fingerprint(card)}."),
                Element("Application", Set("name", "Scorecards"), Set("version", ResultsMaker.Version))),
            Element("DataDictionary", Set("numberOfFields", card.Columns().Length + 1), _fields.GroupBy(field => field.Name).Select(DataField), Element("DataField", Typed(_target, isNumber: true))),
            model);
    }

    private XElement Segments(Scorecard card)
    {
        var (router, parts) = (new PmmlField(card.Characteristics[0], _names), card.Parts());
        _fields.Add(router);

        // The segment that takes unseen values goes last, and takes whatever is left.
        var segments = Enumerable.Range(0, parts.Length).OrderBy(s => s == card.Segments!.Unseen)
            .Select(s => Element("Segment", Set("id", parts[s].Segment!), s == card.Segments!.Unseen ? Element("True") : router.IsIn(s) ?? Element("False"), Card(parts[s].Card)));
        return Element(
            "MiningModel",
            Set("modelName", card.Target.Column),
            Set("functionName", "regression"),
            MiningSchema(card),
            Transformations([router]),
            Element("Segmentation", Set("multipleModelMethod", "selectFirst"), segments));
    }

    private XElement Card(Scorecard card)
    {
        var characteristics = card.Characteristics.Select((_, j) => new PmmlCharacteristic(card, j, _names)).ToList();
        _fields.AddRange(characteristics.SelectMany(each => each.Fields));
        return Element(
            "Scorecard",
            Set("modelName", card.Target.Column),
            Set("functionName", "regression"),
            Set("initialScore", card.BasePoints),
            Set("useReasonCodes", true),
            Set("reasonCodeAlgorithm", "pointsBelow"),
            Set("baselineMethod", card.Cutoff is null ? "mean" : "other"),
            MiningSchema(card),
            Element(
                "Output",
                Element("OutputField", Typed(_outputs[0], isNumber: true), Set("feature", "predictedValue")),
                Enumerable.Range(1, Scorer.MostReasons).Select(rank => Element("OutputField", Typed(_outputs[rank], isNumber: false), Set("feature", "reasonCode"), Set("rank", rank)))),
            Transformations(characteristics.SelectMany(each => each.Fields)),
            Element("Characteristics", characteristics.Select(each => each.Characteristic())));
    }

    private XElement MiningSchema(Scorecard card) => Element(
        "MiningSchema",
        card.Columns().Select(name => Element("MiningField", Set("name", name), Set("usageType", "active"))),
        Element("MiningField", Set("name", _target), Set("usageType", "target")));
}
