using System.Text;

namespace Scorecards.Data;

/// <summary>What another system must compare a raw field with to find its bin. The scorer forgives any spelling; an export can only list them.</summary>
internal sealed class RawMatching
{
    public RawMatching(CardCharacteristic characteristic)
    {
        var finder = new BinFinder(characteristic.Binning());
        var missing = characteristic.Missing ?? CellReader.UsualMissing;

        // The scorer itself says where each spelling goes, so the two cannot disagree.
        var words = characteristic.Words().Concat(characteristic.Spellings ?? []).SelectMany(Forms).Distinct().Where(word => !IsMissing(word) && !IsNumber(word)).ToLookup(word => finder.Find(finder.Reader.Read(word)));
        Words = [.. characteristic.Bins.Select((_, bin) => words[(byte)bin].ToArray())];
        Codes = [.. characteristic.Bins.Select(bin => Numbers(bin.Values ?? []).Where(code => finder.Find(finder.Reader.OfNumber(code)) == Array.IndexOf(characteristic.Bins, bin)).ToArray())];
        MissingWords = [.. CellReader.CaseForms(missing).Concat(characteristic.Spellings ?? []).SelectMany(Forms).Prepend("").Distinct().Where(IsMissing)];
        MissingNumbers = [.. Numbers(missing).Where(number => finder.Reader.OfNumber(number).Kind == CellKind.Missing)];
        MissingBin = finder.Find(new Core.Cell(CellKind.Missing));

        bool IsMissing(string word) => finder.Reader.Read(word).Kind == CellKind.Missing;
        bool IsNumber(string word) => Numbers([word]).Any();
        IEnumerable<double> Numbers(string[] texts) =>
            texts.Select(text => characteristic.Type == ColumnType.Numeric && NumberText.TryParse(text, out var number) ? number : double.NaN).Where(number => !double.IsNaN(number));
    }

    /// <summary>By bin: the spellings of its levels, or of its special codes that are not numbers.</summary>
    public string[][] Words { get; }

    /// <summary>By bin: its special codes that are numbers.</summary>
    public double[][] Codes { get; }

    public string[] MissingWords { get; }

    public double[] MissingNumbers { get; }

    /// <summary>The number of bins where development had no missing value.</summary>
    public int MissingBin { get; }

    /// <summary>A spelling, and what saving it another way makes of it: decomposed letters, other line ends, a float for a whole number, a typed boolean.</summary>
    private static IEnumerable<string> Forms(string word) => new[]
    {
        word,
        word.Normalize(NormalizationForm.FormD),
        word.Replace("\n", "\r\n", StringComparison.Ordinal),
        word + ".0",
        word.EndsWith(".0", StringComparison.Ordinal) ? word[..^2] : word,
        bool.TryParse(word, out _) ? word.ToLowerInvariant() : word,
    }.Where(form => TextKey.OfLevel(form) == TextKey.OfLevel(word));
}
