namespace Scorecards.Contracts;

[Alias("cluster-status")]
internal interface IClusterStatus : IGrainWithIntegerKey
{
    /// <summary>The addresses of the active silos. Fails unless the silo that answers can reach the database.</summary>
    [Alias("silos")]
    Task<string[]> SilosAsync();

    /// <summary>What each active silo says of itself.</summary>
    [Alias("reports")]
    Task<SiloReport[]> ReportsAsync();
}
