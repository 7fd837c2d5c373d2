namespace Scorecards.Contracts;

/// <summary>
/// Learns what became of a long call by asking its grain. Orleans tells nobody that a call has died with a connection,
/// and does not tell a client that one has died with a silo. Nor does the list of silos: a client sends to a dead one
/// for a while after the vote.
/// </summary>
/// <param name="interval">The time between questions.</param>
/// <param name="longestSilence">
/// How long the grain may fail to reply. It must outlast the vote on a silo that hangs, since its grains cannot answer
/// until then.
/// </param>
internal sealed class CallWatch(TimeSpan interval, TimeSpan longestSilence, TimeProvider time)
{
    private const string IdKey = "scorecards.call";

    /// <summary>A question that waits its turn can be lost too, so after this many intervals another is sent.</summary>
    private const int IntervalsBetweenQueuedQuestions = 30;

    public enum Fate
    {
        Answered,

        /// <summary>The grain does not have the call, so the call or its answer never arrived.</summary>
        Lost,

        /// <summary>The grain cannot be reached.</summary>
        Unknown,
    }

    /// <summary>In a grain, the id that the watcher gave to the call at hand.</summary>
    public static Guid? CurrentId => RequestContext.Get(IdKey) as Guid?;

    /// <summary>
    /// Makes a call under an id. The method is async so that the id does not stay in its caller's context.
    /// </summary>
    public static async Task<T> SendAsync<T>(Guid id, Func<Task<T>> call)
    {
        RequestContext.Set(IdKey, id);
        return await call();
    }

    /// <summary>Waits until the call is answered, is known to be lost, or its grain has been silent too long.</summary>
    /// <param name="id">
    /// The id of a call from <see cref="SendAsync"/>, whose loss then shows though others keep its grain busy.
    /// </param>
    public async Task<Fate> FateAsync(Task answer, IWatched grain, Guid? id = null)
    {
        var heardAt = time.GetTimestamp();
        var questions = new List<Task<bool?>>();
        var queued = new List<Task<bool?>>();
        var isGone = false;
        for (var round = 1; !await EndsWithinIntervalAsync(answer); round++)
        {
            // An answer that was on its way when the grain finished has now had an interval to arrive.
            if (isGone)
            {
                return Fate.Lost;
            }

            // A question can be lost as the call can, so none is waited for.
            foreach (var isAtWork in await TakeRepliesAsync(questions))
            {
                isGone = !isAtWork;
                heardAt = time.GetTimestamp();
            }

            isGone |= (await TakeRepliesAsync(queued)).Contains(false);
            if (time.GetElapsedTime(heardAt) >= longestSilence)
            {
                return Fate.Unknown;
            }

            questions.Add(AskAsync(grain.IsAtWorkAsync));
            if (id is { } call && (queued.Count == 0 || round % IntervalsBetweenQueuedQuestions == 0))
            {
                queued.Add(AskAsync(() => grain.HasCallAsync(call)));
            }
        }

        return Fate.Answered;
    }

    /// <summary>The timer ends with the call. A job makes thousands, and each timer left would wake a thread.</summary>
    private async Task<bool> EndsWithinIntervalAsync(Task answer)
    {
        await answer
            .WaitAsync(interval, time)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return answer.IsCompleted;
    }

    private static async Task<List<bool>> TakeRepliesAsync(List<Task<bool?>> questions)
    {
        var replies = new List<bool>();
        foreach (var question in questions.FindAll(question => question.IsCompleted))
        {
            questions.Remove(question);
            if (await question is { } reply)
            {
                replies.Add(reply);
            }
        }

        return replies;
    }

    private static async Task<bool?> AskAsync(Func<Task<bool>> question)
    {
        try
        {
            return await question();
        }
        catch (Exception fault) when (fault.IsPassing())
        {
            return null;
        }
    }
}
