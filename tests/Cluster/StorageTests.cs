using Scorecards.Contracts;
using Scorecards.Grains;
using Scorecards.Storage;

namespace Scorecards.Tests;

/// <summary>One suite, which each database must pass.</summary>
public abstract partial class StorageTests : IAsyncLifetime
{
    private const string Hostile = "x'); drop table jobs; -- {0} @p0 \"ü\" 日本";
    private const int Quota = 3;
    private static readonly TimeSpan Long = TimeSpan.FromHours(1);
    private static readonly TimeSpan Lapsed = TimeSpan.FromHours(-1);

    private readonly ScratchFolder _ledgerFolder = new();
    private readonly LedgerKey _ledgerKey = new();
    private Database _database = null!;

    private ModelRegistry Registry => new(_database, [], new RegistrySettings());

    private JobBoard Board => new(_database, new JobBell(TimeProvider.System), new QueueRules(Quota, _ => true));

    private static FreeJob First => new("1", "train", NeedsBytes: 0);

    private static Change Ann => Change.By("ann");

    public async ValueTask InitializeAsync()
    {
        _database = await OpenAsync();

        // As when silos start together.
        await Task.WhenAll(
            Enumerable.Range(0, 6).Select(_ => Task.Run(() => ClusterSchema.Tables.MigrateAsync(_database)))
        );
        await JobSchema.Tables.MigrateAsync(_database);
        await ApprovalSchema.Tables.MigrateAsync(_database);
        await OutcomeSchema.Tables.MigrateAsync(_database);
    }

    public virtual async ValueTask DisposeAsync()
    {
        await (_database?.DisposeAsync() ?? ValueTask.CompletedTask);
        _ledgerFolder.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Migrations_run_once_in_order_and_a_failed_one_leaves_nothing()
    {
        var first = new Schema("test", _ => $"create table notes (n integer); insert into notes values (1)");
        await first.MigrateAsync(_database);
        var broken = first with
        {
            Steps = [.. first.Steps, _ => $"insert into notes values (2)", _ => $"insert into nowhere values (3)"],
        };
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => broken.MigrateAsync(_database));
        await (broken with { Steps = broken.Steps[..2] }).MigrateAsync(_database);
        Assert.True(await _database.QueryAsync($"select n from notes order by n", row => row.GetInt32(0)) is [1, 2]);
        Assert.Contains(
            "later release",
            (await Assert.ThrowsAsync<BadInputException>(() => first.MigrateAsync(_database))).Message
        );
    }

    [Fact]
    public async Task Publishers_that_race_get_a_version_each_and_a_repeat_gets_the_same()
    {
        var model = await ExampleModels.FirstAsync();
        var change = Ann;
        Assert.Equal(
            Enumerable.Range(1, 8),
            (await Together(8, _ => Registry.PublishAsync("retail", model, Ann))).Order()
        );
        Assert.All(await Together(4, _ => Registry.PublishAsync("retail", model, change)), version =>
            Assert.Equal(9, version)
        );
        Assert.Equal([new ModelState("retail", 1, null, 9)], await Registry.ListAsync());
        Assert.Equal(model, await Registry.ReadAsync("retail", 9));
    }

    [Fact]
    public async Task Rollbacks_undo_promotions_one_by_one_and_the_trail_says_who()
    {
        var model = await ExampleModels.FirstAsync();
        var once = Change.By(Hostile);
        await Together(3, _ => Registry.PublishAsync("retail", model, Ann));
        await Registry.ChallengeAsync("retail", 3, Ann);
        Assert.Equal(new ModelState("retail", 3, null, 3), await Registry.PromoteAsync("retail", 3, Ann));
        await Registry.PromoteAsync("retail", 2, Ann);
        Assert.All(await Together(3, _ => Registry.RollBackAsync("retail", once)), state =>
            Assert.Equal(3, state.Champion)
        );
        Assert.Equal(1, (await Registry.RollBackAsync("retail", Ann)).Champion);
        Assert.Equal(
            Refusal.NotFound,
            (await Assert.ThrowsAsync<RefusedException>(() => Registry.PromoteAsync("retail", 4, Ann))).Why
        );
        Assert.Equal(
            Refusal.Conflict,
            (await Assert.ThrowsAsync<RefusedException>(() => Registry.RollBackAsync("retail", Ann))).Why
        );
        Assert.Equal(
            [
                ("ann", "rollback", 1, 3),
                (Hostile, "rollback", 3, 2),
                ("ann", "promote", 2, 3),
                ("ann", "promote", 3, 1),
                ("ann", "challenge", 3, null),
            ],
            (await new AuditTrail(_database).ReadAsync("models/retail", long.MaxValue, 5)).Select(entry =>
                (entry.Actor, entry.Action, entry.Version, entry.Previous)
            )
        );
    }

    [Fact]
    public async Task A_veto_keeps_a_version_from_being_champion_and_leaves_no_trace()
    {
        var registry = new ModelRegistry(_database, [new NoHighScores()], new RegistrySettings());
        var allowed = await ExampleModels.FirstAsync();
        var vetoed = await ExampleModels.SecondAsync();
        await Assert.ThrowsAsync<BadInputException>(() => registry.PublishAsync("retail", vetoed, Ann));
        Assert.Empty(await registry.ListAsync());
        await registry.PublishAsync("retail", allowed, Ann);
        await registry.PublishAsync("retail", vetoed, Ann);
        await Assert.ThrowsAsync<BadInputException>(() => registry.PromoteAsync("retail", 2, Ann));
        Assert.Equal(new ModelState("retail", 1, null, 2), await registry.StateAsync("retail"));
    }

    [Fact]
    public async Task Under_any_race_one_approval_stands_and_only_an_approved_version_is_champion()
    {
        var settings = new RegistrySettings { RequireApproval = true };
        var registry = new ModelRegistry(_database, [], settings);
        var review = new VersionReview(_database, settings);
        var model = await ExampleModels.FirstAsync();
        await Together(3, _ => registry.PublishAsync("retail", model, Ann, null, new Provenance(Document: Hostile)));
        Assert.Equal(new ModelState("retail", 0, null, 3), await registry.StateAsync("retail"));

        Func<Task>[] changes =
        [
            () => review.ApproveAsync("retail", 1, "my own", Ann),
            () => review.ApproveAsync("retail", 2, Hostile, Change.By("bob")),
            () => registry.PromoteAsync("retail", 1, Ann),
            () => registry.PromoteAsync("retail", 2, Ann),
            () => registry.RollBackAsync("retail", Ann),
        ];
        var faults = await Together(20, i => Xunit.Record.ExceptionAsync(changes[i % changes.Length]).AsTask());
        Assert.All(faults.OfType<Exception>(), fault => Assert.IsType<RefusedException>(fault));
        await registry.PromoteAsync("retail", 2, Ann);

        var trail = await new AuditTrail(_database).ReadAsync("models/retail", long.MaxValue, 100);
        var changed = trail.Reverse().Where(entry => entry.Action != "publish").ToList();
        Assert.True(changed[0] is { Action: "approve", Actor: "bob", Version: 2, Detail: Hostile });
        Assert.All(changed.Skip(1), entry => Assert.True(entry is { Action: "promote", Version: 2 }));
        Assert.True(
            await registry.VersionsAsync("retail")
                is [{ Approval: null, HasDocument: true }, { Approval.By: "bob" }, { Approval: null }]
        );
        Assert.Equal(Hostile, await review.DocumentAsync("retail", 3));
    }

    [Fact]
    public async Task Once_approval_is_required_the_champion_stays_but_a_rollback_needs_it()
    {
        var model = await ExampleModels.FirstAsync();
        await Together(2, _ => Registry.PublishAsync("retail", model, Ann));
        await Registry.PromoteAsync("retail", 2, Ann);

        var settings = new RegistrySettings { RequireApproval = true };
        var strict = new ModelRegistry(_database, [], settings);
        await Assert.ThrowsAsync<RefusedException>(() => strict.RollBackAsync("retail", Ann));
        Assert.Equal(2, (await strict.StateAsync("retail")).Champion);
        await new VersionReview(_database, settings).ApproveAsync("retail", 1, null, Change.By("bob"));
        Assert.Equal(1, (await strict.RollBackAsync("retail", Ann)).Champion);
    }

    [Fact]
    public async Task A_gateway_that_requires_approval_binds_a_silo_that_does_not()
    {
        var model = await ExampleModels.FirstAsync();
        await Registry.PublishAsync("retail", model, Ann with { RequiresApproval = true });

        await Assert.ThrowsAsync<RefusedException>(() =>
            Registry.PromoteAsync("retail", 1, Ann with { RequiresApproval = true })
        );
        Assert.Equal(0, (await Registry.StateAsync("retail")).Champion);
    }

    [Fact]
    public async Task Nobody_approves_through_their_own_key_or_token_or_a_version_based_on_theirs()
    {
        var ring = new KeyRing(_database, new Revocations(_database, await OpenLedgerAsync()));
        var review = new VersionReview(_database, new RegistrySettings());
        var first = await KeyAsync("1", Actors.Serve);
        var minted = await KeyAsync("2", maker: "token:ann");
        var mintedAgain = await KeyAsync("3", maker: minted);
        var held = await KeyAsync("4", first, holder: "Ann");
        var stranger = await KeyAsync("5", first);
        await Registry.PublishAsync("retail", await ExampleModels.FirstAsync(), Change.By("token:ann"));
        var basis = new Provenance(BasedOn: 1);
        await Registry.PublishAsync("retail", await ExampleModels.SecondAsync(), Change.By(first), null, basis);

        foreach (var actor in new[] { "token:ann", minted, mintedAgain, held, first })
        {
            var refusal = await Assert.ThrowsAsync<RefusedException>(() =>
                review.ApproveAsync("retail", 2, null, Change.By(actor))
            );
            Assert.Equal(Refusal.Forbidden, refusal.Why);
        }

        Assert.Equal(stranger, (await review.ApproveAsync("retail", 2, null, Change.By(stranger))).By);

        async Task<string> KeyAsync(string id, string maker, string? holder = null)
        {
            await ring.AddAsync(
                new ApiKey(id, "a:b", ["approve"], id, DateTimeOffset.UtcNow, null, holder),
                Change.By(maker)
            );
            return $"key:a:b:{id}";
        }
    }

    [Fact]
    public async Task The_first_decision_under_a_reference_stands()
    {
        var log = new DecisionLog(_database);
        var now = DateTimeOffset.FromUnixTimeSeconds(1_800_000_000);
        var standing = await Together(6, i =>
            log.RecordAsync("retail", [new(Hostile, $"{i}", i, "{}", null, "ann", now)])
        );
        Assert.Equal(
            Assert.Single(standing.Select(each => each[0]).Distinct()),
            await log.FindAsync("retail", Hostile)
        );
        Assert.Null(await log.FindAsync("cards", Hostile));
    }

    [Fact]
    public async Task Shadow_sums_add_over_gateways_but_not_over_repeats()
    {
        var log = new DecisionLog(_database);
        var sums = new ShadowSums("retail", 1, 2, 10, 1, 6000, 6100, 0.5, 0.25);
        await log.SaveShadowAsync("a", [sums.Merge(sums)]);
        await log.SaveShadowAsync("a", [sums]);
        await log.SaveShadowAsync("b", [sums]);
        Assert.Equal([new ShadowSums("retail", 1, 2, 30, 3, 18000, 18300, 1.5, 0.75)], await log.ShadowAsync("retail"));
    }

    [Fact]
    public async Task A_revoked_key_stays_listed()
    {
        var ring = new KeyRing(_database, new Revocations(_database, await OpenLedgerAsync()));
        await ring.AddAsync(new ApiKey("1", Hostile, ["score", "model"], "hash", DateTimeOffset.UtcNow, null), Ann);
        Assert.Null(Assert.Single(await ring.ListAsync()).RevokedAt);
        await ring.RevokeAsync("1", Ann);
        Assert.True(await ring.ListAsync() is [{ Name: Hostile, Roles: ["score", "model"], RevokedAt: not null }]);
    }

    [Fact]
    public async Task One_silo_gets_a_job_and_only_one_that_knows_its_kind()
    {
        await Together(3, _ => Board.SubmitAsync(new JobOrder("1", "train", Hostile, ["a.csv"], "ann")));
        var leases = new JobLeases(_database, Long);
        Assert.Empty(await leases.FreeAsync(["score"]));
        var free = Assert.Single(await leases.FreeAsync(["train"]));
        Assert.Equal(
            Hostile,
            Assert.Single((await Together(8, i => leases.ClaimAsync(free, $"{i}"))).OfType<JobAttempt>()).Request
        );
        Assert.Equal(["a.csv"], await Board.DataInUseAsync());
    }

    [Fact]
    public async Task A_silo_whose_lease_lapsed_can_neither_renew_nor_finish()
    {
        await Board.SubmitAsync(new JobOrder("1", "train", "{}", [], "ann"));
        var leases = new JobLeases(_database, Long);
        var former = (await new JobLeases(_database, Lapsed).ClaimAsync(First, "a"))!;
        var later = (await leases.ClaimAsync(First, "b"))!;
        Assert.Equal((2, 1), (later.Number, later.Losses));
        Assert.False(await leases.RenewAsync(former, [(0, "stale")]));
        Assert.False(await leases.EndAsync(former, new JobOutcome(JobState.Succeeded)));
        Assert.True(
            await leases.RenewAsync(later, [(0, "a\0b")]) && await leases.RenewAsync(later, [(0, "a\0b"), (1, Hostile)])
        );
        Assert.True(await leases.EndAsync(later, new JobOutcome(JobState.Failed, Error: "why", IsBadInput: true)));
        Assert.True(
            await Board.CancelAsync("1", Ann)
                is { State: JobState.Failed, Attempt: 2, Silo: "b", Error: "why", IsBadInput: true }
        );
        Assert.Equal(["a b", Hostile], await Board.ProgressAsync("1"));
        await Board.DeleteAsync("1", Ann);
        Assert.Empty(await Board.ProgressAsync("1"));
    }

    [Fact]
    public async Task A_job_handed_back_is_no_loss_and_a_cancelled_one_cannot_succeed()
    {
        await Board.SubmitAsync(new JobOrder("1", "train", "{}", ["a.csv"], "ann"));
        var leases = new JobLeases(_database, Long);
        await leases.HandBackAsync((await leases.ClaimAsync(First, "a"))!);
        var second = (await leases.ClaimAsync(First, "b"))!;
        Assert.Equal((2, 0), (second.Number, second.Losses));
        await Board.CancelAsync("1", Ann);
        Assert.False(await leases.EndAsync(second, new JobOutcome(JobState.Succeeded)));
        Assert.Equal(JobState.Cancelled, Assert.Single(await Board.ListAsync(0, 10)).State);
        Assert.Empty(await Board.DataInUseAsync());
    }

    [Fact]
    public async Task Submissions_that_race_stop_at_the_quota_of_their_own_credential()
    {
        var refusals = await Together(12, i =>
            Xunit.Record.ExceptionAsync(() => SubmitAsync($"{i}", "train", "ann")).AsTask()
        );
        Assert.Equal(12 - Quota, refusals.Count(fault => fault is RefusedException { Why: Refusal.OverQuota }));
        var taken = await Board.ListAsync(0, 100);
        Assert.Equal(Quota, taken.Length);

        await SubmitAsync(taken[0].Id, "train", "ann");
        await SubmitAsync("another's", "train", "bob");
        await SubmitAsync("month", MonthEndRequest.Kind, "ann");
        await Board.CancelAsync(taken[0].Id, Ann);
        await SubmitAsync("in its place", "train", "ann");
        await Assert.ThrowsAsync<RefusedException>(() => SubmitAsync("one more", "score", "ann"));

        Task<Job> SubmitAsync(string id, string kind, string actor) =>
            Board.SubmitAsync(new JobOrder(id, kind, """{"month":"2026-01"}""", [], actor));
    }

    [Fact]
    public async Task Only_jobs_that_ended_before_their_retention_expire_and_they_take_their_files()
    {
        using var folder = new ScratchFolder();
        var data = new DataDirectory(folder.Path);
        string[] ids = ["old", "recent", "open"];
        foreach (var id in ids)
        {
            await Board.SubmitAsync(new JobOrder(id, "train", "{}", [], "ann"));
            Directory.CreateDirectory(data.ResultsFolder(id, 1));
        }

        var now = DateTimeOffset.UtcNow;
        await _database.ExecuteAsync($"update jobs set submitted_at = 0");
        await _database.ExecuteAsync($"update jobs set ended_at = {now.AddDays(-31)} where id = 'old'");
        await _database.ExecuteAsync($"update jobs set ended_at = {now.AddDays(-29)} where id = 'recent'");
        Assert.Equal(0, await new JobExpiry(_database, data, new()).RemovePageAsync(Workspace.Cancellation));

        var expiry = new JobExpiry(_database, data, new RetentionSettings { JobDays = 30 });
        Assert.Equal(1, (await Together(4, _ => expiry.RemovePageAsync(Workspace.Cancellation))).Sum());
        Assert.Equal(["open", "recent"], (await Board.ListAsync(0, 10)).Select(job => job.Id));
        Assert.Equal(["recent", "open"], ids.Where(id => Directory.Exists(data.JobFolder(id))));
        var entry = Assert.Single(await new AuditTrail(_database).ReadAsync("jobs/old", long.MaxValue, 10));
        Assert.Equal(("retention", "delete"), (entry.Actor, entry.Action));
    }

    [Fact]
    public async Task A_database_counts_as_full_from_a_refused_write_until_a_large_one_succeeds()
    {
        Assert.False(_database.IsFull);
        var refusal = await Assert.ThrowsAsync<RefusedException>(() =>
            _database.ReadAsync(async session =>
            {
                await OverfillAsync(session);
                return true;
            })
        );
        Assert.Equal((Refusal.Unavailable, Database.Full), (refusal.Why, refusal.Message));

        await Board.SubmitAsync(new JobOrder("small", "train", "{}", [], "ann"));
        Assert.True(_database.IsFull);
        await _database.RequireSpaceAsync();
        Assert.False(_database.IsFull);
    }

    internal abstract Task<Database> OpenAsync();

    /// <summary>Makes a write that the database refuses for want of space.</summary>
    internal abstract Task OverfillAsync(Storage.Session session);

    private static Task<T[]> Together<T>(int count, Func<int, Task<T>> work) =>
        Task.WhenAll(Enumerable.Range(0, count).Select(i => Task.Run(() => work(i))));

    private async Task<Ledger> OpenLedgerAsync()
    {
        _ledgerKey.Set(LedgerKey.NewSecret());
        await Ledger.Tables.MigrateAsync(_database);
        await _database.ExecuteAsync($"insert into ledger_state values (1, {_ledgerKey.Check}, false, null)");
        return new Ledger(_database, new LedgerFolder(_ledgerFolder.Path), _ledgerKey, TimeProvider.System);
    }

    private sealed class NoHighScores : IChampionVeto
    {
        public Task<string?> ObjectAsync(Storage.Session session, string model, Scorecard card) =>
            Task.FromResult(card.Scaling.Points > 1000 ? "Too high." : null);
    }
}
