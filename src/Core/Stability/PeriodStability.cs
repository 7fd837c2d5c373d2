namespace Scorecards.Core;

/// <summary>In order of gravity.</summary>
internal enum StabilityStatus
{
    NotEnoughData,
    Stable,
    Watch,
    Alert,
}

/// <summary>The customary limits alone cry wolf on small periods, and the test alone on large ones. A shift must pass both.</summary>
[GenerateSerializer, Immutable, Alias("alert-rule")]
internal sealed record AlertRule(double AlertPsi = 0.25, double WatchPsi = 0.1, double Significance = 0.01, int LeastRows = 50)
{
    /// <param name="tests">The score and the characteristics share the significance level (Bonferroni).</param>
    public StabilityStatus Judge(Psi psi, long rows, int tests) =>
        rows < LeastRows ? StabilityStatus.NotEnoughData
        : psi.PValue >= Significance / tests ? StabilityStatus.Stable
        : psi.Value >= AlertPsi ? StabilityStatus.Alert
        : psi.Value >= WatchPsi ? StabilityStatus.Watch
        : StabilityStatus.Stable;
}

/// <param name="Development">The bin's share then.</param>
/// <param name="Current">Its share now.</param>
[GenerateSerializer, Immutable, Alias("bin-shift")]
internal sealed record BinShift(string Bin, double Development, double Current, double Contribution);

/// <summary>How far the score, or one characteristic, has moved since development.</summary>
/// <param name="PointsShift">The change in mean points. Those of the characteristics add up to that of the score.</param>
[GenerateSerializer, Immutable, Alias("shift")]
internal sealed record Shift(string Name, double Psi, double Critical95, double Critical99, double PValue, StabilityStatus Status, double PointsShift, BinShift[] Bins);

/// <param name="Psi">Of the score; null for a period with no scored row.</param>
/// <param name="Status">The gravest of the score's and the characteristics'.</param>
[GenerateSerializer, Immutable, Alias("period-stability")]
internal sealed record PeriodStability(string Period, long Rows, long Unscored, double? Psi, StabilityStatus Status, Shift? Score, Shift[] Characteristics, Performance? Performance = null)
{
    public static PeriodStability Of(string period, Baseline baseline, Population population, AlertRule rule)
    {
        if (population.Rows == 0 || !baseline.IsKnown)
        {
            return new PeriodStability(period, population.Rows, population.Unscored, null, StabilityStatus.NotEnoughData, null, []);
        }

        Shift[] shifts =
        [
            Measure(0, "score", baseline.MeanScore),
            .. baseline.Card.Characteristics.Select((each, j) => Measure(j + 1, baseline.Card.Title(j), each.AveragePoints)),
        ];
        return new PeriodStability(period, population.Rows, population.Unscored, shifts[0].Psi, shifts.Max(shift => shift.Status), shifts[0], shifts[1..]);

        Shift Measure(int measure, string name, double meanPoints)
        {
            var (then, now) = (baseline.Counts[measure], population.Counts[measure]);
            var (thenTotal, nowTotal, card) = (then.Sum(), now.Sum(), baseline.Card);

            // A segment's characteristic is measured on that segment's rows. Its points count by their share of all.
            var (thenShare, nowShare) = measure > 0 && card.Characteristics[measure - 1].Segment is not null ? (thenTotal / baseline.Counts[0].Sum(), nowTotal / population.Counts[0].Sum()) : (1, 1);
            var pointsShift = (population.Points[measure] / population.Counts[0].Sum()) - (thenShare * meanPoints);
            if (nowTotal == 0)
            {
                return new Shift(name, 0, 0, 0, 1, StabilityStatus.NotEnoughData, pointsShift, []);
            }

            var psi = Core.Psi.Of(then, now, nowShare * (card.HasSamplingWeights() ? population.EffectiveRows() : population.Rows), thenShare * card.EffectiveRows);
            var bins = baseline.Labels(measure).Select((label, i) => new BinShift(label, then[i] / thenTotal, now[i] / nowTotal, psi.Contributions[i]));
            return new Shift(
                name, psi.Value, psi.Critical(0.95), psi.Critical(0.99), psi.PValue, rule.Judge(psi, (long)Math.Round(nowShare * population.Rows), baseline.Counts.Length),
                pointsShift, [.. bins.Where(bin => bin.Development + bin.Current > 0)]);
        }
    }

    /// <summary>The score, then the characteristics.</summary>
    public IEnumerable<Shift> Shifts() => Score is null ? [] : Characteristics.Prepend(Score);

    /// <summary>The largest first.</summary>
    public IEnumerable<Shift> Alerts() => Shifts().Where(shift => shift.Status == StabilityStatus.Alert).OrderByDescending(shift => shift.Psi);
}
