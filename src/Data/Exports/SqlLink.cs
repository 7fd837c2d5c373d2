namespace Scorecards.Data;

/// <summary>The probabilities of an ordinal card's levels, in SQL.</summary>
internal static class SqlLink
{
    /// <summary>Past this, a level's probability is 0 or 1 to twenty places, and EXP could overflow.</summary>
    private const string Logit = "(CASE WHEN logit < -50 THEN -50 WHEN logit > 50 THEN 50 ELSE logit END)";

    public static string[] Probabilities(ClassModel model, SqlDialect dialect)
    {
        var (levels, last) = (Enumerable.Range(0, model.Levels.Length), model.Equations);
        return [.. levels.Select(k => model switch
        {
            { Type: OutcomeType.ProportionalOdds } => $"({(k == 0 ? "1" : Up(k - 1))} - {(k == last ? "0" : Up(k))})",
            { Versus: Versus.Lower } => $"({string.Join(" * ", Enumerable.Range(k, last - k).Select(Down).Prepend(k == 0 ? "1" : Up(k - 1)))})",
            { Versus: Versus.Higher } => $"({string.Join(" * ", Enumerable.Range(0, k).Select(Up).Append(k == last ? "1" : Down(k)))})",
            _ => $"(1 / ({string.Join(" + ", levels.Select(j => $"EXP({j - k} * {Logit} + {dialect.Double(model.Shifts[..j].Sum() - model.Shifts[..k].Sum())})"))}))",
        })];

        string Up(int equation) => $"(1 / (1 + EXP(-{Logit} - {dialect.Double(model.Shifts[equation])})))";

        string Down(int equation) => $"(1 / (1 + EXP({Logit} + {dialect.Double(model.Shifts[equation])})))";
    }
}
