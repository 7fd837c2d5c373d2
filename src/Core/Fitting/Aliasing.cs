namespace Scorecards.Core;

/// <summary>Finds columns that are linear combinations of others, and so have no coefficient of their own.</summary>
internal static class Aliasing
{
    /// <summary>Why a column adds nothing to those kept; null if it does add something.</summary>
    /// <param name="kept">Coefficients, the intercept among them, that are not aliased with each other.</param>
    public static string? Explain(Design design, LikelihoodPoint point, IReadOnlyList<int> kept, int column)
    {
        var cross = point.Information(kept, [column]).Column(0);
        var regression = point.Factor(kept)!.Solve(cross);
        var size = point.Information(column, column);
        if (size - cross.DotProduct(regression) > LikelihoodPoint.AliasTolerance * size)
        {
            return null;
        }

        var partners = kept.Where((j, i) => j > 0 && regression[i] * regression[i] * point.Information(j, j) > 1e-8 * size).ToList();
        return partners.Count == 0
            ? "constant: its WOE is the same for every row"
            : $"aliased: it repeats {Wording.List(partners.Select(design.NameOf))}";
    }
}
