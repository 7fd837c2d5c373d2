namespace Scorecards.Reporting;

internal static class ModelSection
{
    public static Html Render(Results results)
    {
        var fit = results.Fit;
        var coefficients = Parts.Table(
            fit.Coefficients,
            new("Term", each => $"{each.Name}", IsText: true),
            new("Estimate", each => $"{each.Estimate:F5}"),
            new("Standard error", each => $"{each.StdError:F5}"),
            new("Wald χ²", each => $"{each.Wald:N2}"),
            new("p", each => Parts.PValue(each.PValue)));
        var facts = Parts.Facts(
            ("Log-likelihood", $"{fit.LogLikelihood:N3}, against {fit.NullLogLikelihood:N3} with no characteristic"),
            ("AIC", $"{fit.Aic:N3}"),
            ("Scaling", $"score = {results.Scaling.Offset:F4} − {results.Scaling.Factor:F4} × log odds of bad, before each line is rounded"));
        return $"""
            <p>A logistic regression of bad on each characteristic's WOE, so a sound coefficient is negative.
            The tests take the bins and the selection as given, which flatters them; the hold-out is the fair judge.</p>
            {coefficients}{facts}{Trail(results.Selection)}
            """;
    }

    private static Html Trail(SelectionResults selection) => selection.Steps.Length == 0 ? Html.Empty : Html.Of($"""
        <h3>Selection</h3>
        {Parts.Table(
            selection.Steps.Index(),
            new("Step", step => $"{step.Index + 1}"),
            new("Move", step => $"{(step.Item.Action == SelectionAction.Add ? "Add" : "Remove")} {step.Item.Name}{(step.Item.Note is { } note ? $" ({note})" : "")}", IsText: true),
            new("AIC after it", step => $"{step.Item.Aic:N2}"))}
        """);
}
