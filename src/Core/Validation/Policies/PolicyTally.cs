using System.Numerics;
using Scorecards.Core.Basics;

namespace Scorecards.Core.Validation;

/// <summary>Weighted sums over some applicants. An amount is NaN if it is missing for any of them.</summary>
/// <param name="Weight">That of all of them, with an outcome or not.</param>
/// <param name="ExpectedBads">The sum of pd.</param>
/// <param name="ExpectedLoss">The sum of pd × loss.</param>
/// <param name="ExpectedGain">The sum of (1 − pd) × gain.</param>
/// <param name="Profit">The gains of the goods less the losses of the bads.</param>
[GenerateSerializer, Immutable, Alias("policy-tally")]
internal readonly record struct PolicyTally(
    long Rows,
    double Weight,
    double Goods,
    double Bads,
    double ExpectedBads,
    double ExpectedLoss,
    double ExpectedGain,
    double Profit
) : IAdditionOperators<PolicyTally, PolicyTally, PolicyTally>
{
    public static PolicyTally operator +(PolicyTally left, PolicyTally right) =>
        new(
            left.Rows + right.Rows,
            left.Weight + right.Weight,
            left.Goods + right.Goods,
            left.Bads + right.Bads,
            left.ExpectedBads + right.ExpectedBads,
            left.ExpectedLoss + right.ExpectedLoss,
            left.ExpectedGain + right.ExpectedGain,
            left.Profit + right.Profit
        );

    /// <param name="isBad">It is null for an applicant who has no outcome.</param>
    public static PolicyTally Of(double weight, bool? isBad, double pd, double gain, double loss) =>
        new(
            1,
            weight,
            isBad == false ? weight : 0,
            isBad == true ? weight : 0,
            weight * pd,
            weight * pd * loss,
            weight * (1 - pd) * gain,
            isBad switch
            {
                true => -weight * loss,
                false => weight * gain,
                null => 0,
            }
        );

    public static PolicyTally Sum(IEnumerable<PolicyTally> tallies) =>
        tallies.Aggregate(default(PolicyTally), (sum, each) => sum + each);
}

/// <summary>What a policy does to some applicants.</summary>
/// <param name="Alone">By rule, those who meet its condition.</param>
/// <param name="InOrder">By rule, those whom it decides.</param>
/// <param name="Overruled">By rule, those of them whom the cut-off would have decided otherwise.</param>
/// <param name="Unknown">By rule, those for whom its condition is missing.</param>
/// <param name="Moves">By the earlier model's decision and then this one's, in <see cref="Places"/> each.</param>
/// <param name="Grades">By grade, and then by decision.</param>
/// <param name="Offers">By offer, and then by grade.</param>
[GenerateSerializer, Immutable, Alias("policy-counts")]
internal sealed record PolicyCounts(
    PolicyTally[] Alone,
    PolicyTally[] InOrder,
    PolicyTally[] Overruled,
    PolicyTally[] Unknown,
    PolicyTally[] Moves,
    PolicyTally[] Grades,
    OfferTally[] Offers,
    Occurrence? Refused
)
{
    /// <summary>A place for each kind of decision, and a last one for none.</summary>
    public const int Places = 4;

    public PolicyCounts Merge(PolicyCounts later) =>
        new(
            Elementwise.Add(Alone, later.Alone),
            Elementwise.Add(InOrder, later.InOrder),
            Elementwise.Add(Overruled, later.Overruled),
            Elementwise.Add(Unknown, later.Unknown),
            Elementwise.Add(Moves, later.Moves),
            Elementwise.Add(Grades, later.Grades),
            Elementwise.Add(Offers, later.Offers),
            Occurrence.Merge(Refused, later.Refused)
        );
}

/// <summary>The values of one offer among some applicants who are not declined.</summary>
/// <param name="Lacking">The rows in which it is missing.</param>
[GenerateSerializer, Immutable, Alias("offer-tally")]
internal readonly record struct OfferTally(
    long Rows,
    long Lacking,
    double Weight,
    double Sum,
    double Least,
    double Most
) : IAdditionOperators<OfferTally, OfferTally, OfferTally>
{
    public static OfferTally None { get; } = new(0, 0, 0, 0, double.PositiveInfinity, double.NegativeInfinity);

    public static OfferTally operator +(OfferTally left, OfferTally right) =>
        new(
            left.Rows + right.Rows,
            left.Lacking + right.Lacking,
            left.Weight + right.Weight,
            left.Sum + right.Sum,
            Math.Min(left.Least, right.Least),
            Math.Max(left.Most, right.Most)
        );

    public static OfferTally Of(double? offer, double weight) =>
        offer is { } value ? new(1, 0, weight, weight * value, value, value) : None with { Lacking = 1 };
}
