namespace Scorecards.Core;

/// <summary>What becomes of a level that development never saw, or an empty cell where it had none.</summary>
internal enum UnseenRule
{
    /// <summary>The points of a WOE of zero.</summary>
    Neutral,

    /// <summary>The characteristic's lowest points.</summary>
    Worst,

    /// <summary>No score.</summary>
    Refuse,
}

/// <summary>The model: all that scoring, validation and monitoring need, and exactly what a model file holds.</summary>
/// <param name="Intercept">Of the logit of bad.</param>
/// <param name="DevelopmentScores">The baseline for stability.</param>
[GenerateSerializer, Immutable, Alias("scorecard")]
internal sealed record Scorecard(
    int FormatVersion,
    Target Target,
    Scaling Scaling,
    UnseenRule Unseen,
    double Intercept,
    int BasePoints,
    CardCharacteristic[] Characteristics,
    ScoreCount[] DevelopmentScores,
    string? Id = null,
    string? Weight = null)
{
    public const int CurrentFormat = 1;

    public int LowestScore() => BasePoints + Characteristics.Sum(characteristic => characteristic.Bins.Min(bin => bin.Points));

    public int HighestScore() => BasePoints + Characteristics.Sum(characteristic => characteristic.Bins.Max(bin => bin.Points));

    public double ExactPoints(double coefficient, double woe) => Scaling.PointsOf(coefficient * woe, Intercept, Characteristics.Length);

    /// <param name="columns">How each characteristic is written in the table at hand.</param>
    public Binning[] Binnings(ColumnReading[] columns) => [.. Characteristics.Zip(columns, (characteristic, column) => new Binning(column, characteristic.Bins))];
}

/// <param name="Reason">The text given to an applicant.</param>
/// <param name="AveragePoints">Over the development sample: the baseline that reasons are measured from.</param>
/// <param name="Decimal">The decimal mark in development, where the column's numbers had commas or the spec gave it.</param>
/// <param name="Unit">The per cent or currency sign in development.</param>
/// <param name="Missing">The spellings of missing, where they are not the usual ones.</param>
[GenerateSerializer, Immutable, Alias("card-characteristic")]
internal sealed record CardCharacteristic(
    string Name,
    ColumnType Type,
    string Reason,
    double Coefficient,
    int NeutralPoints,
    double AveragePoints,
    CardBin[] Bins,
    string[]? Special = null,
    string[]? Missing = null,
    DecimalMark? Decimal = null,
    string? Unit = null)
{
    public ColumnReading Reading(DecimalMark mark = DecimalMark.Point) => new(Name, Type, mark, Special ?? [], Missing, Unit);

    /// <summary>The WOE and points of a cell that no bin holds.</summary>
    public (double Woe, int Points) Unseen(UnseenRule rule) =>
        rule == UnseenRule.Worst && Bins.MaxBy(bin => Coefficient * bin.Woe) is { } worst ? (worst.Woe, worst.Points) : (0, NeutralPoints);
}

/// <summary>A line of the card, with its weighted counts in development.</summary>
[GenerateSerializer, Immutable, Alias("card-bin")]
internal sealed record CardBin : Bin
{
    [Id(0)]
    public required double Goods { get; init; }

    [Id(1)]
    public required double Bads { get; init; }

    [Id(2)]
    public required double Woe { get; init; }

    [Id(3)]
    public required int Points { get; init; }
}
