using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Scorecards.Data;

/// <summary>A card as a PMML 4.4 Scorecard, with reason codes.</summary>
internal static class PmmlExport
{
    private static readonly XNamespace Pmml = "http://www.dmg.org/PMML-4_4";

    public static byte[] ToUtf8(Scorecard card)
    {
        var taken = card.Characteristics.Select(each => each.Name).ToHashSet();
        var characteristics = card.Characteristics.Select((_, j) => new PmmlCharacteristic(card, j, Unused)).ToList();
        var target = Unused("predicted_score");
        var cutoff = card.Cutoff is null ? "" : $" Approve from {card.Cutoff.Score}.";
        var document = Element(
            "PMML",
            Set("version", "4.4"),
            Element(
                "Header",
                Set("description", $"Scorecard for {card.Target.Column}. A higher score is safer.{cutoff} Model {ModelFile.Fingerprint(card)}."),
                Element("Application", Set("name", "Scorecards"), Set("version", ResultsMaker.Version))),
            Element("DataDictionary", Set("numberOfFields", characteristics.Count + 1), characteristics.Select(each => each.DataField()), Element("DataField", Typed(target, isNumber: true))),
            Element(
                "Scorecard",
                Set("modelName", card.Target.Column),
                Set("functionName", "regression"),
                Set("initialScore", card.BasePoints),
                Set("useReasonCodes", true),
                Set("reasonCodeAlgorithm", "pointsBelow"),
                Set("baselineMethod", card.Cutoff is null ? "mean" : "other"),
                Element(
                    "MiningSchema",
                    card.Characteristics.Select(each => Element("MiningField", Set("name", each.Name), Set("usageType", "active"))),
                    Element("MiningField", Set("name", target), Set("usageType", "target"))),
                Element(
                    "Output",
                    Element("OutputField", Typed(Unused("score"), isNumber: true), Set("feature", "predictedValue")),
                    Enumerable.Range(1, Scorer.MostReasons).Select(rank => Element("OutputField", Typed(Unused($"reason{rank}"), isNumber: false), Set("feature", "reasonCode"), Set("rank", rank)))),
                characteristics.Select(each => each.DerivedField()).OfType<XElement>().ToList() is [_, ..] derived ? Element("LocalTransformations", derived) : null,
                Element("Characteristics", characteristics.Select(each => each.Characteristic()))));

        using var bytes = new MemoryStream();
        using (var writer = XmlWriter.Create(bytes, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false), NewLineChars = "\n" }))
        {
            document.Save(writer);
        }

        return [.. bytes.ToArray(), (byte)'\n'];

        // Inputs, outputs and derived fields share one space of names.
        string Unused(string name) => taken.Add(name) ? name : Unused(name + "_");
    }

    public static XElement Element(string name, params object?[] content) => new(Pmml + name, content);

    public static XAttribute Set(string name, object value) => value is string text && text.Any(letter => !XmlConvert.IsXmlChar(letter) && !char.IsSurrogate(letter))
        ? throw new BadInputException($"PMML cannot express {Wording.Quote(text)}: XML has no way to write one of its control characters.\nClean the data, and train again.")
        : new XAttribute(name, value);

    public static XAttribute[] Typed(string name, bool isNumber) => [Set("name", name), Set("optype", isNumber ? "continuous" : "categorical"), Set("dataType", isNumber ? "double" : "string")];
}
