using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Scorecards.Silo;

/// <summary>
/// Sees one attempt through: runs the job under its lease, and records the outcome only once its files are on disk.
/// </summary>
internal sealed class JobExecution(
    IEnumerable<IJobKind> kinds,
    JobLeases leases,
    DataDirectory data,
    NamedConnections connections,
    ClusterEngines engines,
    SiloMemory memory,
    IClusterMembershipService membership,
    TimeProvider time,
    ILogger<JobExecution> logger
)
{
    /// <summary>A job that kills every silo that takes it must not do so for ever.</summary>
    public const int MostLosses = 10;

    private const string ScratchSuffix = ".scratch";

    private static readonly Histogram<double> Durations = Instruments.Meter.CreateHistogram(
        "scorecards.job.duration",
        "s",
        "Attempts that ended a job.",
        tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [1, 3, 10, 30, 100, 300, 1000, 3000] }
    );

    private readonly Dictionary<string, IJobKind> _kinds = kinds.ToDictionary(kind => kind.Name);

    public IEnumerable<string> Kinds => _kinds.Keys;

    /// <summary>Never throws. If the outcome cannot be recorded, the lease lapses and the job is run again.</summary>
    public async Task RunAsync(JobAttempt attempt, MemoryGrant grant, CancellationToken stopping)
    {
        using var span = Instruments
            .Traces.StartActivity($"job {attempt.Kind}", ActivityKind.Consumer, attempt.TraceParent)
            ?.SetTag("job", attempt.Id)
            .SetTag("attempt", attempt.Number);
        var began = time.GetTimestamp();
        var folder = data.ResultsFolder(attempt.Id, attempt.Number);
        logger.Job(attempt.Id, attempt.Kind, attempt.Number, JobState.Running);
        try
        {
            await using var lease = new HeldLease(leases, attempt, time, logger, stopping);
            var outcome = await WorkAsync(attempt, grant, folder, lease);
            if (outcome is not null && await lease.EndAsync(outcome))
            {
                Durations.Record(
                    time.GetElapsedTime(began).TotalSeconds,
                    Instruments.Tag("kind", attempt.Kind),
                    Instruments.Tag("state", Keyword.Of(outcome.State))
                );
                var hasSucceeded = outcome.State == JobState.Succeeded;
                span?.SetStatus(hasSucceeded ? ActivityStatusCode.Ok : ActivityStatusCode.Error);
                logger.Job(attempt.Id, attempt.Kind, attempt.Number, outcome.State);
                RemoveFolders(attempt, keep: hasSucceeded ? folder : null);
                ScratchFolder.Delete(data.SnapshotFolder(attempt.Id));
                return;
            }

            if (stopping.IsCancellationRequested)
            {
                await leases.HandBackAsync(attempt);
            }

            ScratchFolder.Delete(folder);
        }
        catch (NoRoomException fault)
        {
            await AwaitMemoryAsync(attempt, fault.NeedsBytes);
        }
        catch (Exception fault)
        {
            logger.Retrying($"Ending job {attempt.Id}", fault.Message);
        }
    }

    private static string Describe(Exception fault)
    {
        if (fault.GetBaseException() is OutOfMemoryException)
        {
            return "The job needed more memory than was planned for it, and a silo ran out. Raise the silos' memory "
                + "limit or DOTNET_GCHeapHardLimit, or lower Scorecards:Silo:MemoryBudgetMiB.";
        }

        if (fault is IOException or UnauthorizedAccessException)
        {
            return $"{fault.Message}\nCheck the space and permissions of the data directory.";
        }

        return "This is a fault in Scorecards, not in your data. Please report it.\n"
            + $"{fault.GetType().Name}: {fault.Message}";
    }

    /// <summary>Puts the job back in the queue, from which the first silo that has the memory free takes it.</summary>
    private async Task AwaitMemoryAsync(JobAttempt attempt, long needsBytes)
    {
        try
        {
            RemoveFolders(attempt, keep: null);
            await leases.HandBackAsync(attempt, needsBytes);
            logger.Job(attempt.Id, attempt.Kind, attempt.Number, JobState.Queued);
        }
        catch (Exception fault)
        {
            logger.Retrying($"Handing back job {attempt.Id}", fault.Message);
        }
    }

    /// <summary>Returns the outcome, or null if the attempt was cut short and so says nothing about the job.</summary>
    /// <exception cref="NoRoomException">The job must wait for memory.</exception>
    private async Task<JobOutcome?> WorkAsync(JobAttempt attempt, MemoryGrant grant, string folder, HeldLease lease)
    {
        if (attempt.Losses >= MostLosses)
        {
            return new JobOutcome(
                JobState.Failed,
                Error: $"The job was cut short {attempt.Losses} times. "
                    + "Check the silos' memory and logs, then submit it again."
            );
        }

        var scratch = folder + ScratchSuffix;
        try
        {
            if (attempt.NeedsBytes > memory.WorkBytes)
            {
                throw new NoRoomException(attempt.NeedsBytes);
            }

            if (attempt.Number > 1)
            {
                var cause = attempt.NeedsBytes > 0 && attempt.Losses == 0 ? "waited for memory" : "was interrupted";
                lease.Tell($"The job {cause}; starting attempt {attempt.Number}");
            }

            RemoveFolders(attempt, keep: null);
            using var results = new ResultFiles(data, folder);
            Stores.CreateFolder(scratch);
            var log = new RunLog(lease.Tell);
            var job = new JobContext(
                attempt,
                engines.For(attempt.Owner, grant).Telling(log),
                log,
                data,
                results.LocalFolder,
                scratch
            )
            {
                Connections = connections,
            };
            var summary = await _kinds[attempt.Kind].RunAsync(job, lease.Lost);
            results.Publish();
            return new JobOutcome(JobState.Succeeded, JobJson.Write(summary));
        }
        catch (Exception) when (lease.Lost.IsCancellationRequested)
        {
            return null;
        }
        catch (StoreAwayException fault)
        {
            // However long the outage lasts, it costs one attempt.
            logger.Retrying($"Job {attempt.Id}", fault.Message);
            lease.Tell($"Waiting for the store. {fault.Message.Split('\n')[0]}");
            await data.AwaitStoreAsync(time, lease.Lost).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return null;
        }
        catch (NoRoomException fault) when (fault.NeedsBytes > Math.Max(memory.WorkBytes, membership.MostWorkBytes()))
        {
            return new JobOutcome(JobState.Failed, Error: fault.NeverFits("job", memory));
        }
        catch (Exception fault) when (fault.IsPassing())
        {
            logger.Retrying($"Job {attempt.Id}", fault.Message);
            return null;
        }
        catch (Exception fault) when (fault is BadInputException or RefusedException)
        {
            return new JobOutcome(JobState.Failed, Error: fault.Message, IsBadInput: true);
        }
        catch (Exception fault) when (fault is not NoRoomException)
        {
            logger.Fault(fault, $"Job {attempt.Id}");
            return new JobOutcome(JobState.Failed, Error: Describe(fault));
        }
        finally
        {
            ScratchFolder.Delete(scratch);
        }
    }

    /// <summary>
    /// Removes the folders of this attempt and of earlier ones. A later attempt may be at work in its own.
    /// </summary>
    private void RemoveFolders(JobAttempt attempt, string? keep)
    {
        for (var number = 1; number <= attempt.Number; number++)
        {
            var folder = data.ResultsFolder(attempt.Id, number);
            if (folder != keep)
            {
                ScratchFolder.Delete(folder);
                ScratchFolder.Delete(folder + ScratchSuffix);
            }
        }
    }
}
