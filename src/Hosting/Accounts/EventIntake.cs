using System.Diagnostics.Metrics;

namespace Scorecards.Hosting;

/// <summary>The one path into the shards, for events from Kafka, from requests and from files.</summary>
internal sealed class EventIntake(ClusterCalls cluster, BehaviourSettings settings)
{
    private static readonly Counter<long> Applied = Instruments.Meter.CreateCounter<long>("scorecards.events.applied", "{event}", "Events made durable, repeats included.");
    private static readonly Counter<long> Rejected = Instruments.Meter.CreateCounter<long>("scorecards.events.rejected", "{event}", "Malformed events.");

    public static void AddTo(Server server)
    {
        const string Section = $"{ServerSettings.Section}:Behaviour";
        var settings = SettingsReader.Read<BehaviourSettings>(server.Builder.Configuration.GetSection(Section));
        ModelName.Checked(settings.Model);
        SettingsReader.Require(settings.RetentionMonths is >= Characteristics.WindowMonths and <= 1200, $"{Section}:RetentionMonths", $"from {Characteristics.WindowMonths} to 1200");
        SettingsReader.Require(settings.MostDaysAhead is >= 0 and <= 100_000, $"{Section}:MostDaysAhead", "from 0 to 100000");
        SettingsReader.Require(settings.AlertPsi is >= 0 and <= 100, $"{Section}:AlertPsi", "from 0 to 100");
        SettingsReader.Require(settings.StabilitySeconds is >= 0.1 and <= 86_400, $"{Section}:StabilitySeconds", "from 0.1 to 86400");
        SettingsReader.Require(
            settings.Outcome is { Months: >= 1 and <= 120, BadDpd: >= 1, IndeterminateDpd: >= 1, MinMonths: >= 0 }, $"{Section}:Outcome", "1 to 120 Months, and days past due of 1 or more");
        server.Services.AddSingleton(settings).AddSingleton<EventIntake>();
    }

    /// <summary>The only place where the clock has a say.</summary>
    /// <exception cref="MalformedEventException">The event is dated implausibly far ahead.</exception>
    public AccountEvent Admit(AccountEvent each) => each.Date.DayNumber - DateOnly.FromDateTime(DateTime.UtcNow).DayNumber <= settings.MostDaysAhead
        ? each
        : throw EventDraft.Fault(EventField.Date, $"is {each.Date:O}, more than {settings.MostDaysAhead} days in the future");

    /// <summary>Sorts messages into sound events and the reasons against the others.</summary>
    public (List<AccountEvent> Events, List<(int Index, string Reason)> Faults) Read(IEnumerable<byte[]?> messages)
    {
        var (events, faults) = (new List<AccountEvent>(), new List<(int, string)>());
        foreach (var (index, message) in messages.Index())
        {
            try
            {
                events.Add(Admit(EventJson.Parse(message)));
            }
            catch (MalformedEventException fault)
            {
                faults.Add((index, fault.Message));
            }
        }

        return (events, faults);
    }

    /// <summary>Returns once every event is durable. If it fails, some may be; sending them all again is safe.</summary>
    /// <param name="source">The door, for the metrics.</param>
    /// <param name="rejected">How many came with these and were turned away.</param>
    public async Task ApplyAsync(IReadOnlyCollection<AccountEvent> events, string source, int rejected = 0)
    {
        await Task.WhenAll(events.GroupBy(each => AccountShards.Of(each.Account)).Select(shard => SendAsync(shard.Key, [.. shard])));
        Applied.Add(events.Count, Instruments.Tag("source", source));
        Rejected.Add(rejected, Instruments.Tag("source", source));
    }

    private Task SendAsync(int shard, AccountEvent[] events) => cluster.TellShardAsync(shard, each => each.ApplyAsync(events));
}

internal static class ShardCalls
{
    public static Task TellShardAsync(this ClusterCalls cluster, int shard, Func<IAccountShard, Task> call, TimeSpan? patience = null) => cluster.RetryAsync(
        async grains =>
        {
            await call(grains.Shard(shard));
            return true;
        },
        patience);
}
