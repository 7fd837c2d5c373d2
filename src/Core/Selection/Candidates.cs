namespace Scorecards.Core;

/// <summary>The characteristics that selection chooses among, as one design. A candidate is known by its index here.</summary>
internal sealed class Candidates
{
    /// <summary>Up to this many multiply-adds a pass, every refit is taken to full precision.</summary>
    private const double SmallPass = 5e7;

    private readonly IPortfolio _portfolio;

    public Candidates(IPortfolio portfolio, Sample sample, Predictor[] predictors, Tally total, ClassModel? classes = null)
    {
        (_portfolio, Predictors, Total) = (portfolio, predictors, total);
        Design = new Design(sample, [.. predictors.SelectMany(predictor => predictor.Terms)], classes);
        Coefficients = [.. predictors.Select(predictor => Design.CoefficientsOf(predictor.Name))];
        IsSmall = (double)total.Rows * Design.Width * Design.Width <= SmallPass;
    }

    public Predictor[] Predictors { get; }

    public Design Design { get; }

    /// <summary>By candidate.</summary>
    public int[][] Coefficients { get; }

    public Tally Total { get; }

    public bool IsSmall { get; }

    public IEnumerable<int> All => Enumerable.Range(0, Predictors.Length);

    public int[] Named(IEnumerable<string> names) => [.. All.Where(candidate => names.Contains(Predictors[candidate].Name))];

    /// <summary>On large data the last Newton step is allowed for but not taken, which saves a pass and errs by about its cube.</summary>
    public async Task<Submodel> FitAsync(int[] chosen, int[] members, double[] start, CancellationToken cancellation) =>
        new(this, chosen, await Irls.FitAsync(_portfolio, Design, start, Restrictions.Only(members), IsSmall ? Irls.FullPrecision : 0.05, cancellation));
}
