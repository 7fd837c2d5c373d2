namespace Scorecards.Gateway;

/// <summary>Removes the half-written uploads of gateways that were killed.</summary>
internal sealed class UploadSweeper(DataDirectory data, ILogger<UploadSweeper> logger) : BackgroundService
{
    private static readonly TimeSpan Abandoned = TimeSpan.FromHours(1);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Chore.RepeatAsync("Removing abandoned uploads", Sweep, Abandoned, logger, stoppingToken);

    private Task Sweep()
    {
        foreach (var draft in new DirectoryInfo(data.Uploads).GetFiles().Where(file => DateTime.UtcNow - file.LastWriteTimeUtc > Abandoned))
        {
            draft.Delete();
        }

        return Task.CompletedTask;
    }
}
