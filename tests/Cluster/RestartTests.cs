namespace Scorecards.Tests;

[Collection(ProcessCluster.Collection)]
public sealed class RestartTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_cluster_trains_as_a_laptop_does()
    {
        await using var cluster = new ProcessCluster(2);
        await cluster.StartAsync();
        var local = await _work.TrainAsync(Repository.Example);
        var folder = _work.NewPath();
        var remote = new Trained(folder, (await cluster.Api.CommandAsync("train", Repository.Example, "--target", "bad", "--out", folder)).Succeeded());
        Assert.Equal(local.Model, remote.Model);
        Assert.Equal(1, await cluster.Api.PublishAsync("retail", remote.Model));
    }
}
