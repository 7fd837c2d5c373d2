namespace Scorecards.Core;

internal enum SelectionMethod
{
    None,
    Stepwise,
}

internal enum SelectionCriterion
{
    Aic,
}

internal sealed record SelectionRules
{
    public SelectionMethod Method { get; init; } = SelectionMethod.Stepwise;

    public SelectionCriterion Criterion { get; init; } = SelectionCriterion.Aic;

    /// <summary>Characteristics that enter whatever screening, selection and their sign say.</summary>
    public string[] Force { get; init; } = [];
}
