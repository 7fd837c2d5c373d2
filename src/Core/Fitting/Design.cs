namespace Scorecards.Core;

/// <summary>A column of the design: a value for each bin of a characteristic.</summary>
/// <param name="Values">One more than the bins; the last is for a row in none of them.</param>
/// <param name="IsRaw">A row with a number takes that number. The values of the ranges are then only their means.</param>
[GenerateSerializer, Immutable, Alias("term")]
internal sealed record Term(string Name, Binning Binning, double[] Values, bool IsRaw = false)
{
    public static Term Woe(WoeTable table) => new(table.Name, table.Binning, [.. table.Woe, 0]);
}

/// <summary>The rows and columns of a regression. Coefficient 0 is the intercept, and coefficient j belongs to term j − 1.</summary>
[GenerateSerializer, Immutable, Alias("design")]
internal sealed record Design(Sample Sample, Term[] Terms)
{
    public const string InterceptName = "(intercept)";

    public int Width => Terms.Length + 1;

    public string NameOf(int coefficient) => coefficient == 0 ? InterceptName : Terms[coefficient - 1].Name;

    public int[] AllCoefficients() => [.. Enumerable.Range(0, Width)];

    /// <summary>The coefficients that belong to one characteristic.</summary>
    public int[] CoefficientsOf(string characteristic) => [.. Enumerable.Range(1, Terms.Length).Where(j => Terms[j - 1].Binning.Name == characteristic)];

    /// <summary>The best fit with every slope at zero.</summary>
    public double[] NullModel(Tally total) => [PortableMath.Log(total.Bads / total.Goods), .. new double[Terms.Length]];

    public CodedColumn[] Columns(Partition rows)
    {
        Binning[] binnings = [.. Terms.Select(term => term.Binning).DistinctBy(binning => binning.Name)];
        var codes = binnings.Zip(Binning.Codes(rows, Sample, binnings)).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        return [.. Terms.Select(term => new CodedColumn(
            codes[term.Binning.Name], term.Values, term.IsRaw ? RawNumbers.OfSample(rows, Sample, term.Binning.Column, term.Values[^1]) : null))];
    }

    /// <summary>The most that a change of one coefficient moves any bin's logit.</summary>
    public double Reach(int coefficient, double change) => Math.Abs(change) * (coefficient == 0 ? 1 : Terms[coefficient - 1].Values.Max(Math.Abs));

    public double Reach(double[] step) => step.Select((change, j) => change == 0 ? 0 : Reach(j, change)).Sum();
}
