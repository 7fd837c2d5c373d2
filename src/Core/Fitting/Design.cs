namespace Scorecards.Core;

/// <summary>A column of the design: a value for each bin of a characteristic.</summary>
/// <param name="Values">One more than the bins; the last is for a row in none of them.</param>
[GenerateSerializer, Immutable, Alias("term")]
internal sealed record Term(string Name, Binning Binning, double[] Values)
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

    /// <summary>The best fit with every slope at zero.</summary>
    public double[] NullModel(Tally total) => [PortableMath.Log(total.Bads / total.Goods), .. new double[Terms.Length]];

    public CodedColumn[] Columns(Partition rows) =>
        [.. Binning.Codes(rows, Sample, [.. Terms.Select(term => term.Binning)]).Zip(Terms, (codes, term) => new CodedColumn(codes, term.Values))];

    /// <summary>The most that a change of one coefficient moves any row's logit.</summary>
    public double Reach(int coefficient, double change) => Math.Abs(change) * (coefficient == 0 ? 1 : Terms[coefficient - 1].Values.Max(Math.Abs));
}
