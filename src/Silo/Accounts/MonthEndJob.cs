namespace Scorecards.Silo;

internal sealed record MonthEndSummary(string Month, string Model, int Version, long Scored, long Unscored, double? Psi, StabilityStatus Status, string[] Alerts, string Scores);

/// <summary>Each shard's part is stored, then published, then marked so. Another attempt, or another run, does only what is left.</summary>
internal sealed class MonthEndJob(ClusterCalls cluster, MonthEndStore store, BehaviourModels models, StabilityLog stability, BehaviourSettings settings, IFeed feed) : IJobKind
{
    private const int ShardsAtOnce = 8;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public string Name => MonthEndRequest.Kind;

    public async Task<object> RunAsync(JobContext job, CancellationToken cancellation)
    {
        var month = job.Request<MonthEndRequest>().Month;
        var monthEnd = await cluster.CallAsync((IAccountDesk desk) => desk.BeginMonthEndAsync(month));
        job.Log.Progress($"Scoring the accounts open at the end of {month} with version {monthEnd.Version} of {Wording.Quote(monthEnd.Model)}");
        var parts = new Population[AccountShards.Count];
        await Parallel.ForEachAsync(
            AccountShards.All,
            new ParallelOptions { MaxDegreeOfParallelism = ShardsAtOnce, CancellationToken = cancellation },
            async (shard, stop) => parts[shard] = await RunShardAsync(monthEnd, shard, stop));

        var baseline = (await models.VersionAsync(monthEnd.Model, monthEnd.Version)).Baseline;
        var reading = PeriodStability.Of(month, baseline, parts.Aggregate((sum, next) => sum.Merge(next)), new AlertRule(settings.AlertPsi));
        await stability.RecordAsync(new StabilityReading(monthEnd.Model, monthEnd.Version, StabilitySource.MonthEnd, reading), raisesAlerts: true);
        await store.FinishAsync(month);
        if (reading.Unscored > 0)
        {
            job.Log.Warn($"{Wording.Count(reading.Unscored, "account")} could not be scored; the `warnings` column says why.");
        }

        return new MonthEndSummary(
            month, monthEnd.Model, monthEnd.Version, reading.Rows, reading.Unscored, reading.Psi, reading.Status, [.. reading.Alerts().Select(shift => shift.Name)], $"/v1/month-ends/{month}/scores");
    }

    private async Task<Population> RunShardAsync(MonthEnd monthEnd, int shard, CancellationToken cancellation)
    {
        await cluster.TellShardAsync(shard, each => each.ScoreMonthAsync(monthEnd), Patience).WaitAsync(cancellation);
        var part = await store.PartAsync(monthEnd.Month, shard) ?? throw new RefusedException(Refusal.Conflict, $"The month end of {monthEnd.Month} was deleted while it ran. Start it again.");
        if (feed.IsOn && !part.IsPublished)
        {
            while (feed.IsCongested)
            {
                await Task.Delay(20, cancellation);
            }

            await feed.PublishMonthEndAsync(await store.ScoresAsync(monthEnd.Month, shard)).WaitAsync(cancellation);
            await store.MarkPublishedAsync(monthEnd.Month, shard, part.Stamp);
        }

        return part.Population;
    }
}
