using Orleans.Concurrency;

namespace Scorecards.Grains;

[StatelessWorker(1), Reentrant, GrainType("cluster-status")]
internal sealed class ClusterStatus(Database database, IClusterMembershipService membership) : IClusterStatus
{
    public static string[] ActiveSilos(IClusterMembershipService membership) =>
        [.. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress.ToParsableString()).Order(StringComparer.Ordinal)];

    public async Task<string[]> SilosAsync()
    {
        await database.PingAsync();
        return ActiveSilos(membership);
    }
}
