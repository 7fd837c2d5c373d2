using System.Diagnostics;

namespace Scorecards.Hosting;

/// <summary>Calls grains through the loss of a silo or a short outage of the database. A call's outcome may be unknown, so it must be safe to repeat.</summary>
internal sealed class ClusterCalls(IServiceProvider services, IHostApplicationLifetime lifetime)
{
    public const string NoSilo = "No silo answers. Try again shortly.";

    private static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(3);

    private IGrainFactory Grains => field ??= services.GetRequiredService<IGrainFactory>();

    /// <summary>Whether the same call may succeed later.</summary>
    public static bool IsPassing(Exception fault) => fault is OrleansException or TimeoutException or OperationCanceledException or RefusedException { Why: Refusal.Unavailable }
        or Orleans.Runtime.Messaging.ConnectionFailedException;

    /// <summary>Calls a grain that any silo can serve.</summary>
    public Task<T> CallAsync<TGrain, T>(Func<TGrain, Task<T>> call, TimeSpan? patience = null)
        where TGrain : IGrainWithIntegerKey =>

        // A client keeps each key to one silo. A new key on each try spreads the load, and steps round a silo that hangs.
        RetryAsync(grains => call(grains.GetGrain<TGrain>(Random.Shared.Next(64))), patience);

    public Task TellAsync<TGrain>(Func<TGrain, Task> call)
        where TGrain : IGrainWithIntegerKey => CallAsync(async (TGrain grain) =>
        {
            await call(grain);
            return true;
        });

    /// <param name="work">How long one call may rightly take, if more than a few seconds.</param>
    /// <exception cref="RefusedException">Patience ran out.</exception>
    public async Task<T> RetryAsync<T>(Func<IGrainFactory, Task<T>> call, TimeSpan? patience = null, TimeSpan? work = null)
    {
        var (began, limit, wait) = (Stopwatch.GetTimestamp(), patience ?? UsualPatience, FirstWait);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return lifetime.ApplicationStarted.IsCancellationRequested ? await call(Grains).WaitAsync(work ?? (wait < limit ? wait : limit)) : throw new RefusedException(Refusal.Unavailable, NoSilo);
            }
            catch (Exception fault) when (IsPassing(fault))
            {
                if (Stopwatch.GetElapsedTime(began) >= limit || lifetime.ApplicationStopped.IsCancellationRequested)
                {
                    throw fault as RefusedException ?? new RefusedException(Refusal.Unavailable, NoSilo);
                }

                wait *= fault is TimeoutException ? 2 : 1;
                await Task.Delay(Math.Min(25 * attempt, 250));
            }
        }
    }
}
