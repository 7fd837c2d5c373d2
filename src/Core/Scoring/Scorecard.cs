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
/// <param name="Protected">Columns by which validation compares decisions.</param>
/// <param name="Calibrations">What has moved the pds since training, the earliest first.</param>
/// <param name="EffectiveRows">Under sampling weights, the unweighted rows that development was worth: (Σw)² / Σw².</param>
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
    string? Weight = null,
    WeightKind? WeightKind = null,
    CardCutoff? Cutoff = null,
    Payoff? Profit = null,
    GradeScale? Grades = null,
    string[]? Protected = null,
    CardBaseline? Baseline = null,
    CalibrationStep[]? Calibrations = null,
    double? EffectiveRows = null)
{
    public const int CurrentFormat = 1;

    /// <summary>Null where a raw characteristic leaves the score without bound.</summary>
    public (int Lowest, int Highest)? ScoreRange() => Characteristics.Any(each => each.Slope is not null)
        ? null
        : (BasePoints + Characteristics.Sum(each => each.Bins.Min(bin => bin.Points)), BasePoints + Characteristics.Sum(each => each.Bins.Max(bin => bin.Points)));

    /// <summary>The unrounded points of a characteristic that adds so much to the logit of bad.</summary>
    public double ExactPoints(double logit) => Scaling.PointsOf(logit, Intercept, Characteristics.Length);

    public bool HasSamplingWeights() => WeightKind is not (null or Core.WeightKind.Frequency);

    /// <summary>What a characteristic's reasons are measured from: the average at the cut-off, or with none, of all in development.</summary>
    public double BaselinePoints(int characteristic) => Cutoff?.BaselinePoints[characteristic] ?? Characteristics[characteristic].AveragePoints;

    /// <param name="columns">How each characteristic is written in the table at hand.</param>
    public Binning[] Binnings(ColumnReading[] columns) => [.. Characteristics.Zip(columns, (characteristic, column) => new Binning(column, characteristic.Bins))];
}

/// <param name="Reason">The text given to an applicant.</param>
/// <param name="AveragePoints">Over the development sample: the baseline of reasons until there is a cut-off.</param>
/// <param name="Decimal">The decimal mark in development, where the column's numbers had commas or the spec gave it.</param>
/// <param name="Unit">The per cent or currency sign in development.</param>
/// <param name="Missing">The spellings of missing, where they are not the usual ones.</param>
/// <param name="NeutralLogit">What an average account adds to the logit: zero under WOE coding.</param>
/// <param name="Coefficient">Under WOE coding: each bin's logit is this times its WOE.</param>
/// <param name="Slope">Under raw coding: a number adds this times itself to the logit, and earns the rounded points of that.</param>
/// <param name="Spellings">Other ways in which the training data spelled its levels and codes, for exports.</param>
[GenerateSerializer, Immutable, Alias("card-characteristic")]
internal sealed record CardCharacteristic(
    string Name,
    ColumnType Type,
    string Reason,
    Coding Coding,
    double NeutralLogit,
    int NeutralPoints,
    double AveragePoints,
    CardBin[] Bins,
    string[]? Special = null,
    string[]? Missing = null,
    DecimalMark? Decimal = null,
    string? Unit = null,
    double? Coefficient = null,
    double? Slope = null,
    string[]? Spellings = null)
{
    /// <summary>The values of its bins that are matched as text: all of a categorical one, and the codes of a numeric one that are not numbers.</summary>
    public IEnumerable<string> Words() => Bins.SelectMany(bin => bin.Values ?? []).Where(value => Type == ColumnType.Categorical || !NumberText.TryParse(value, out _));

    public ColumnReading Reading(DecimalMark mark = DecimalMark.Point) => new(Name, Type, mark, Special ?? [], Missing, Unit);

    /// <summary>The logit and points of a cell that no bin holds.</summary>
    public (double Logit, int Points) Unseen(UnseenRule rule) =>
        rule == UnseenRule.Worst && Bins.MaxBy(bin => bin.Logit) is { } worst ? (worst.Logit, worst.Points) : (NeutralLogit, NeutralPoints);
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

    /// <summary>What it adds to the logit of bad. For a range of a raw characteristic, the average in development.</summary>
    [Id(4)]
    public required double Logit { get; init; }

    [Id(3)]
    public required int Points { get; init; }
}
