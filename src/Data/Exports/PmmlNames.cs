namespace Scorecards.Data;

/// <summary>The fields of one document. Inputs, outputs and derived fields share one space of names.</summary>
internal sealed class PmmlNames(Scorecard card)
{
    private readonly HashSet<string> _taken = [.. card.Columns()];
    private readonly HashSet<string> _texts = [.. card.Inputs().Where(input => input.Type == ColumnType.Categorical || input.Words().Any()).Select(input => input.Name)];

    public string Unused(string name) => _taken.Add(name) ? name : Unused(name + "_");

    /// <summary>A column is a text if any reader of it has a level, or a special code that is a word.</summary>
    public bool IsText(string column) => _texts.Contains(column);
}
