using System.Collections.Concurrent;

namespace Scorecards.Grains;

/// <summary>
/// A thread for each core, for long computations. They run neither on a grain's scheduler nor on the thread pool,
/// so a busy silo still answers its membership probes.
/// </summary>
internal sealed class Workers : IDisposable
{
    private readonly BlockingCollection<Action> _queue = [];

    public Workers()
    {
        for (var core = 0; core < Environment.ProcessorCount; core++)
        {
            new Thread(Work) { IsBackground = true, Name = "Partition worker" }.UnsafeStart();
        }
    }

    /// <param name="cancellation">Heeded until the computation starts.</param>
    public Task<T> RunAsync<T>(Func<T> compute, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(
            () =>
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    result.SetResult(compute());
                }
                catch (Exception fault)
                {
                    result.SetException(fault);
                }
            },
            CancellationToken.None);
        return result.Task;
    }

    public void Dispose() => _queue.CompleteAdding();

    private void Work()
    {
        foreach (var computation in _queue.GetConsumingEnumerable())
        {
            computation();
        }
    }
}
