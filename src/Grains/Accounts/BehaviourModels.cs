using System.Collections.Concurrent;
using System.Diagnostics;

namespace Scorecards.Grains;

/// <summary>A score as of an account's latest event.</summary>
/// <param name="Placed">Where it falls in the population, if that event is in the month of a statement.</param>
internal readonly record struct LatestScore(AccountScore Score, Placed? Placed);

/// <summary>A published version, ready to score accounts.</summary>
internal sealed class BehaviourModel(string name, int version, Scorecard card)
{
    /// <summary>Few enough that their unpacked events die young.</summary>
    public const int AccountsAtOnce = 128;

    public string Key { get; } = $"{name}/{version}";

    public int Version => version;

    public BehaviourCard Card { get; } = new(card);

    public Baseline Baseline { get; } = new(card);

    public IEnumerable<LatestScore> ScoreLatest(IEnumerable<AccountHistory> accounts, Func<string, long> sequenceOf)
    {
        foreach (var views in accounts.Select(history => new AccountView(history, history.Latest)).Chunk(AccountsAtOnce))
        {
            var rows = Card.Score(views);
            foreach (var (row, view) in views.Index())
            {
                yield return new LatestScore(Describe(view, sequenceOf(view.Account), rows, row), view.LastCycle is { Age: 0 } ? Place(view, rows, row) : null);
            }
        }
    }

    public Placed Place(AccountView view, ScoredRows rows, int row) => new(view.AsOf, view is { IsOpen: true, Statement: not null } ? Baseline.Place(rows, row) : null);

    public AccountScore Describe(AccountView account, long sequence, ScoredRows rows, int row)
    {
        var score = Unscored(account, sequence, account.IsClosed ? null : rows.Warnings(row));
        if (account.IsClosed || !rows.IsScored(row))
        {
            return score;
        }

        var reasons = rows.Reasons(row, stackalloc int[Scorer.MostReasons]).ToArray();
        return score with { Score = rows.Score(row), Pd = rows.Pd(row), Decision = card.Cutoff?.Decision(rows.Score(row)), Reasons = Array.ConvertAll(reasons, j => card.Characteristics[j].Reason) };
    }

    public AccountScore Unscored(AccountView account, long sequence, string? why) => new(account.Account, account.AsOf.ToString(), null, null, [], name, version, sequence, account.IsClosed, why);
}

/// <summary>A silo's copies of the versions that it has needed, and its latest word of the behaviour champion.</summary>
internal sealed class BehaviourModels(IGrainFactory grains, BehaviourSettings settings)
{
    private static readonly TimeSpan Recent = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentDictionary<(string, int), BehaviourModel> _versions = [];
    private readonly Lock _gate = new();
    private (Task<BehaviourModel?> Answer, long AskedAt)? _champion;

    public RefusedException NoChampion() => new(
        Refusal.Conflict, $"No model is named {Wording.Quote(settings.Model)}, so accounts have no scores yet. Their events are kept; publish a behaviour card under that name.");

    /// <param name="isFresh">Whether the answer must be from after this call, and not only recent.</param>
    public Task<BehaviourModel?> ChampionAsync(bool isFresh = false)
    {
        lock (_gate)
        {
            if (isFresh || _champion is not { Answer.IsFaulted: false } held || Stopwatch.GetElapsedTime(held.AskedAt) > Recent)
            {
                _champion = (Task.Run(AskAsync), Stopwatch.GetTimestamp());
            }

            return _champion.Value.Answer;
        }
    }

    public async Task<BehaviourModel> VersionAsync(string name, int version) => _versions.GetValueOrDefault((name, version))
        ?? _versions.GetOrAdd((name, version), new BehaviourModel(name, version, ModelFile.Parse(await grains.GetGrain<IModelRegistry>(0).ReadAsync(name, version), $"Version {version}")));

    private async Task<BehaviourModel?> AskAsync() =>
        Array.Find(await grains.GetGrain<IModelRegistry>(0).ListAsync(), model => model.Name == settings.Model) is { } state ? await VersionAsync(state.Name, state.Champion) : null;
}
