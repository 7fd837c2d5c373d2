namespace Scorecards.Grains;

/// <summary>
/// Where a shard's accounts fall under one model, each as of its latest statement's month. Counting them as of a payment
/// in mid-cycle would compare those who pay early with a whole book at a month's end.
/// </summary>
internal sealed class CurrentPopulation(BehaviourModel model, AccountBook book)
{
    /// <summary>An account with no statement, or that is closed, has no placings.</summary>
    private readonly Dictionary<string, (Month Month, Placing[]? Placings)> _accounts = [];
    private HashSet<string> _unplaced = [.. book.Accounts.Keys];
    private Dictionary<Month, Population>? _counts;

    public BehaviourModel Model => model;

    public void Forget(string account)
    {
        _accounts.Remove(account);
        _unplaced.Remove(account);
        _counts = null;
    }

    /// <summary>Told of the events that changed an account.</summary>
    public void Notice(AccountHistory arrived)
    {
        var isLaterPayment = _accounts.TryGetValue(arrived.Account, out var held)
            && Month.Of(arrived.First) - held.Month > 0 && Array.TrueForAll(arrived.Events, each => each.Type == EventType.Payment);
        if (!isLaterPayment)
        {
            _unplaced.Add(book.Accounts[arrived.Account].Account);
            _counts = null;
        }
    }

    /// <summary>A streamed score that is as of a statement's month need not be computed again.</summary>
    public void Reuse(AccountView latest, ScoredRows rows, int row)
    {
        if (latest.LastCycle is { Age: 0 } && _unplaced.TryGetValue(latest.Account, out var account))
        {
            Place(account, latest, rows, row);
            _unplaced.Remove(account);
        }
    }

    public Dictionary<Month, Population> Count()
    {
        foreach (var chunk in _unplaced.Select(account => book.Accounts[account].Unpack()).Chunk(BehaviourModel.AccountsAtOnce))
        {
            var views = Array.ConvertAll(chunk, history => new AccountView(history, history.LatestStatement ?? history.Latest));
            var rows = model.Card.Score(views);
            foreach (var (row, view) in views.Index())
            {
                Place(view.Account, view, rows, row);
            }
        }

        _unplaced = [];
        return _counts ??= _accounts.Values.Where(each => each.Placings is not null).GroupBy(each => each.Month, each => each.Placings!).ToDictionary(month => month.Key, Total);
    }

    private void Place(string account, AccountView view, ScoredRows rows, int row) =>
        _accounts[account] = (view.AsOf, view is { IsOpen: true, Statement: not null } ? model.Baseline.Place(rows, row) : null);

    private Population Total(IEnumerable<Placing[]> accounts)
    {
        var counter = new PopulationCounter(model.Baseline);
        foreach (var placings in accounts)
        {
            counter.Add(placings);
        }

        return counter.Total();
    }
}
