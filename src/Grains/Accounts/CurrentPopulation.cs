namespace Scorecards.Grains;

/// <summary>
/// Where a shard's accounts fall under one model, each as of its latest statement's month. Counting them as of a payment
/// in mid-cycle would compare those who pay early with a whole book at a month's end.
/// </summary>
internal sealed class CurrentPopulation(BehaviourModel model)
{
    /// <summary>An account with no statement, or that is closed, has no placings.</summary>
    private readonly Dictionary<string, (Month Month, Placing[]? Placings)> _accounts = [];
    private Dictionary<Month, Population>? _counts;

    public BehaviourModel Model => model;

    public void Forget(string account)
    {
        _accounts.Remove(account);
        _counts = null;
    }

    public void Notice(AccountHistory arrived)
    {
        var isLaterPayment = _accounts.TryGetValue(arrived.Account, out var held)
            && Month.Of(arrived.First) - held.Month > 0 && Array.TrueForAll(arrived.Events, each => each.Type == EventType.Payment);
        if (!isLaterPayment)
        {
            Forget(arrived.Account);
        }
    }

    public Dictionary<Month, Population> Count(AccountBook book)
    {
        if (_counts is not null)
        {
            return _counts;
        }

        foreach (var chunk in book.Accounts.Values.Where(each => !_accounts.ContainsKey(each.Account)).Select(each => each.Unpack()).Chunk(BehaviourModel.AccountsAtOnce))
        {
            var views = Array.ConvertAll(chunk, history => new AccountView(history, history.LatestStatement ?? history.Latest));
            var rows = model.Card.Score(views);
            foreach (var (row, view) in views.Index())
            {
                _accounts[view.Account] = (view.AsOf, view is { IsOpen: true, Statement: not null } ? model.Baseline.Place(rows, row) : null);
            }
        }

        var counters = new Dictionary<Month, PopulationCounter>();
        foreach (var (month, placings) in _accounts.Values)
        {
            if (placings is not null)
            {
                (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(counters, month, out _) ??= new PopulationCounter(model.Baseline)).Add(placings);
            }
        }

        return _counts = counters.ToDictionary(pair => pair.Key, pair => pair.Value.Total());
    }
}
