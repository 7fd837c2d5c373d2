namespace Scorecards.Core;

internal enum SelectionAction
{
    Add,
    Remove,
}

/// <param name="Aic">Of the model after the step.</param>
/// <param name="Note">Why, where the criterion was not the cause.</param>
internal sealed record SelectionStep(SelectionAction Action, string Name, double Aic, string? Note = null);

/// <param name="Chosen">Coefficients of the design of all candidates, in order, with the intercept.</param>
/// <param name="Beta">Their estimates, close enough to start the final fit from.</param>
/// <param name="Reasons">For each candidate left out.</param>
internal sealed record SelectionTrail(int[] Chosen, double[] Beta, SelectionStep[] Steps, Dictionary<string, string> Reasons);
