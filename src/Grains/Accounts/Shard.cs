namespace Scorecards.Grains;

/// <summary>One loading of a shard: its accounts, their store and their outbox. It takes one call at a time, and is thrown away once fenced.</summary>
internal sealed class Shard(int number, AccountBook book, ShardStore store, Database database, IFeed feed, Workers workers)
{
    private const int TendingsBetweenChecks = 5;

    private readonly Outbox _outbox = new(store.State);
    private readonly HashSet<string> _fields = new(FurtherField.Names);
    private CurrentPopulation? _current;
    private long _arrivals;
    private long _idleTendings;
    private long _tendedStamp;

    public ShardStore Store => store;

    public AccountBook Book => book;

    private ShardState Same => store.State with { Announced = _outbox.Announced };

    private ShardState Next => Same with { Stamp = store.State.Stamp + 1 };

    /// <summary>A new champion takes a stamp, so every account's sequence grows and every score is owed.</summary>
    public async Task AdoptAsync(BehaviourModel? model)
    {
        if (model is not null && model.Key != store.State.Model)
        {
            await store.WriteAsync(Next with { Model = model.Key, ModelStamp = Next.Stamp });
            _outbox.Skipped();
        }
    }

    public async Task ApplyAsync(AccountEvent[] events, BehaviourModel? model)
    {
        var changes = book.Consider(events);
        if (Array.FindAll(changes, change => change.Packed is not null) is [_, ..] changed)
        {
            await StoreAsync(changed);
        }

        // Events that changed nothing have their scores sent again, since the first sending may be what was lost.
        if (model is not null && feed is { IsOn: true, IsCongested: false })
        {
            _outbox.Sent(store.State.Stamp, feed.PublishScoresAsync(Scores(model, changes.Select(change => change.History))));
        }
        else
        {
            _outbox.Skipped();
        }
    }

    public List<AccountScore> Scores(BehaviourModel model, IEnumerable<AccountHistory> accounts)
    {
        var (scores, current) = (new List<AccountScore>(), Current(model));
        foreach (var views in accounts.Select(history => new AccountView(history, history.Latest)).Chunk(BehaviourModel.AccountsAtOnce))
        {
            var rows = model.Card.Score(views);
            foreach (var (row, view) in views.Index())
            {
                scores.Add(model.Describe(view, store.State.SequenceOf(book.Accounts[view.Account]), rows, row));
                current.Reuse(view, rows, row);
            }
        }

        return scores;
    }

    public async Task TendAsync(BehaviourModel? model)
    {
        if (model is not null && feed is { IsOn: true, IsCongested: false } && _outbox.HasGap && _outbox.Announced is var announced)
        {
            var owed = book.Accounts.Values.Where(account => store.State.SequenceOf(account) > announced).Select(account => account.Unpack());
            _outbox.SentAll(store.State.Stamp, feed.PublishScoresAsync(await workers.RunAsync(() => Scores(model, owed), CancellationToken.None)));
        }

        (var isIdle, _tendedStamp) = (_tendedStamp == store.State.Stamp, store.State.Stamp);
        if (store.IsDueForSnapshot)
        {
            await store.WriteAsync(Same, session => store.SnapshotAsync(session, store.State.Stamp, book.Accounts.Values));
        }
        else if (Same != store.State && isIdle)
        {
            // A busy shard stores its mark with each batch.
            await store.WriteAsync(Same);
        }
        else if (isIdle && ++_idleTendings % TendingsBetweenChecks == 0)
        {
            await store.CheckAsync();
        }
    }

    /// <param name="alsoErase">What else of the account goes in the same transaction.</param>
    public async Task EraseAsync(string account, Func<Session, Task> alsoErase)
    {
        var (digest, next) = (AccountBook.Digest(account), Next);
        if (book.Erased.Contains(digest))
        {
            return;
        }

        // A mistyped number must not pass for an erasure, nor bar a future customer.
        if (!book.Accounts.ContainsKey(account))
        {
            await store.CheckAsync();
            throw new RefusedException(Refusal.NotFound, $"No event of the account {Wording.Quote(account)} has arrived, so nothing was erased. Check its spelling and letter case.");
        }

        await store.WriteAsync(next, async session =>
        {
            await session.ExecuteAsync($"insert into erased_accounts values ({number}, {digest})");
            await store.SnapshotAsync(session, next.Stamp, book.Accounts.Values.Where(each => each.Account != account));
            await alsoErase(session);
        });
        book.Erased.Add(digest);
        book.Accounts.Remove(account);
        _current?.Forget(account);
    }

    /// <summary>Not on the workers, where a training job would keep the shard, and its payments, waiting.</summary>
    public CurrentCounts CountCurrent(BehaviourModel model) => new(Current(model).Count(), _arrivals);

    private CurrentPopulation Current(BehaviourModel model) => _current = _current?.Model == model ? _current : new CurrentPopulation(model, book);

    private async Task StoreAsync(AccountChange[] changed)
    {
        var next = Next;

        // The balance, which every statement has, records that one has been seen.
        string[] fields = [.. changed.SelectMany(change => change.Arrived.Events).Where(each => each.Type == EventType.Statement)
            .SelectMany(each => (each.Further ?? []).Select(field => field.Name).Append("balance")).Where(name => !_fields.Contains(name)).Distinct()];
        foreach (var field in fields)
        {
            await database.ExecuteAsync($"insert into statement_fields values ({field}) on conflict do nothing");
            _fields.Add(field);
        }

        await store.AppendAsync(next.Announced, Array.ConvertAll(changed, change => new StoredAccount(change.Arrived.Account, next.Stamp, PackedHistory.Pack(change.Arrived))));
        foreach (var change in changed)
        {
            book.Keep(change.History.Account, next.Stamp, change.Packed!);
            _current?.Notice(change.Arrived);
            _arrivals += change.Arrived.Events.Length;
        }
    }
}
