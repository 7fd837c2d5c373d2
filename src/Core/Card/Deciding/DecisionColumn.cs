using Scorecards.Core.Basics;

namespace Scorecards.Core.Card;

/// <summary>A column that deciding adds to a table of scores.</summary>
/// <param name="Labels">The texts that it can hold, or null if it holds numbers.</param>
/// <param name="Of">A row's number or the index of its label, or null if it has none.</param>
internal sealed record DecisionColumn(string Name, string[]? Labels, Func<DecidedRows, int, double?> Of)
{
    public const string GradeName = "grade";
    public const string RuleName = "rule";

    /// <summary>The column `decision`, or null if the card has neither a cut-off nor rules.</summary>
    public static DecisionColumn? DecisionOf(Scorecard card) =>
        card is { Cutoff: null, Policy: null }
            ? null
            : new DecisionColumn("decision", Decisions.Words, (rows, row) => (int?)rows.Decision(row));

    /// <summary>The grade, the rule and the offers, as far as the card has them.</summary>
    /// <param name="kept">Columns that the user keeps. They hold on to their names.</param>
    public static DecisionColumn[] FurtherOf(Scorecard card, IEnumerable<string> kept)
    {
        List<DecisionColumn> columns = [];
        if (card.Grades?.Names is { } grades)
        {
            columns.Add(new DecisionColumn(GradeName, grades, (rows, row) => rows.GradeIndex(row)));
        }

        if (card.Policy is { } rules)
        {
            var names = Array.ConvertAll(rules, rule => rule.Name);
            columns.Add(new DecisionColumn(RuleName, names, (rows, row) => rows.RuleIndex(row)));
        }

        foreach (var (index, offer) in (CompiledPolicy.Of(card)?.Offers ?? []).Index())
        {
            columns.Add(new DecisionColumn(offer.Name, offer.Labels, (rows, row) => rows.Offer(row, index)));
        }

        var taken = kept.Select(TextKey.OfName).ToHashSet();
        return [.. columns.Select(column => column with { Name = Unused(column.Name, taken) })];
    }

    /// <summary>A row's number or label, or null if it has none.</summary>
    public object? Cell(DecidedRows rows, int row)
    {
        var value = Of(rows, row);
        return value is { } index && Labels is not null ? Labels[(int)index] : value;
    }

    private static string Unused(string name, HashSet<string> taken)
    {
        while (!taken.Add(TextKey.OfName(name)))
        {
            name += "_";
        }

        return name;
    }
}
