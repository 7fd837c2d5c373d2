using StackExchange.Redis;

namespace Scorecards.Silo;

/// <summary>
/// Puts the membership table back if Redis loses it. Otherwise the living silos could not vote a dead one out,
/// gateways would find none, and a new silo would start a cluster of its own.
/// </summary>
internal sealed class MembershipKeeper(ServerSettings settings, ILogger<MembershipKeeper> logger) : BackgroundService
{
    private const string VersionField = "Version";

    // The version only ever grows, so a lower one shows a loss. Rows of silos that have joined since are kept.
    private const string Restore = """
        if tonumber(redis.call('hget', KEYS[1], 'Version') or '-1') >= tonumber(ARGV[1]) then return 0 end
        for i = 2, #ARGV, 2 do redis.call('hset', KEYS[1], ARGV[i], ARGV[i + 1]) end
        redis.call('hset', KEYS[1], 'Version', ARGV[1] + 1)
        return 1
        """;

    private HashEntry[] _copy = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var redis = await ConnectionMultiplexer.ConnectAsync(Membership.Connection(settings));
        await Chore.RepeatAsync("Reading the membership table", () => KeepAsync(redis.GetDatabase()), TimeSpan.FromMilliseconds(500), logger, stoppingToken);
    }

    private static long VersionOf(HashEntry[] table) => table.Where(entry => entry.Name == VersionField).Select(entry => (long)entry.Value).DefaultIfEmpty(-1).Single();

    private async Task KeepAsync(IDatabase redis)
    {
        var key = Membership.TableKey(settings);
        var table = await redis.HashGetAllAsync(key);
        if (VersionOf(table) >= VersionOf(_copy))
        {
            _copy = table;
        }
        else if ((int)await redis.ScriptEvaluateAsync(Restore, [key], [VersionOf(_copy), .. _copy.SelectMany(entry => new[] { entry.Name, entry.Value })]) == 1)
        {
            logger.Advise("Redis had lost the membership table, and this silo has restored it.");
        }
    }
}
