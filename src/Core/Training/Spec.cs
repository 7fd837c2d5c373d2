namespace Scorecards.Core;

/// <summary>The rows to keep back: a random share, or those from a date on.</summary>
internal sealed record HoldoutSpec(double Share = 0.3, string? Column = null, DateOnly? From = null)
{
    public const double LargestShare = 0.95;
}

/// <summary>What a weight stands for.</summary>
internal enum WeightKind
{
    /// <summary>Weight 3 is the row written three times.</summary>
    Frequency,
}


/// <summary>Every choice that a modeller can make. The defaults give a good scorecard.</summary>
internal sealed record Spec
{
    public const int CurrentFormat = 1;

    public string? Target { get; init; }

    public string[] Bad { get; init; } = [];

    public string[] Good { get; init; } = [];

    public string[] Indeterminate { get; init; } = [];

    public string? Id { get; init; }

    public string? Weight { get; init; }

    public WeightKind WeightKind { get; init; } = WeightKind.Frequency;

    /// <summary>Null for every column that has no other role.</summary>
    public string[]? Include { get; init; }

    public string[] Exclude { get; init; } = [];

    /// <summary>Columns that can never enter the model, and by which its decisions are compared.</summary>
    public string[] Protected { get; init; } = [];

    public HoldoutSpec Holdout { get; init; } = new();

    public long Seed { get; init; } = 1;

    public InputSpec Input { get; init; } = new();

    /// <summary>Codes that are not measurements, in all columns.</summary>
    public string[] Special { get; init; } = [];

    public BinningRules Binning { get; init; } = new();

    public IReadOnlyDictionary<string, ColumnSpec> Characteristics { get; init; } = new Dictionary<string, ColumnSpec>();

    /// <summary>Null for none.</summary>
    public ScreeningRules? Screening { get; init; } = new();

    public SelectionRules Selection { get; init; } = new();

    public Scaling Scaling { get; init; } = new();

    public UnseenRule Unseen { get; init; } = UnseenRule.Neutral;

    public ValidationSpec Validation { get; init; } = new();

    public ColumnSpec For(string column) => Characteristics.GetValueOrDefault(column, ColumnSpec.Default);

    /// <summary>The same spec with every column named as the table spells it. An unknown column is refused.</summary>
    public Spec BoundTo(TableSchema table)
    {
        var target = Target ?? throw new BadInputException(
            $"No target is given. Name the column of {table.Name} that marks goods and bads with `--target`. {Wording.Suggest("target", table.Columns)}");
        return this with
        {
            Target = table.Require(target, "the target"),
            Id = Optional(Id, "the id"),
            Weight = Optional(Weight, "the weight"),
            Include = Include is null ? null : All(Include, "listed under `include`"),
            Exclude = All(Exclude, "listed under `exclude`"),
            Protected = All(Protected, "listed under `protected`"),
            Holdout = Holdout with { Column = Optional(Holdout.Column, "named under `holdout`") },
            Characteristics = Characteristics.ToDictionary(pair => table.Require(pair.Key, "listed under `characteristics`"), pair => pair.Value),
            Selection = Selection with { Force = All(Selection.Force, "listed under `force`") },
        };

        string? Optional(string? name, string role) => name is null ? null : table.Require(name, role);
        string[] All(string[] names, string role) => [.. names.Select(name => table.Require(name, role)).Distinct()];
    }
}
