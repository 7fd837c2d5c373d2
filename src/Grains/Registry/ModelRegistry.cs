using System.Security.Cryptography;
using System.Text;
using Orleans.Concurrency;

namespace Scorecards.Grains;

/// <summary>
/// The registry holds nothing in memory. A lock on the model's row orders changes, whichever silos they come through.
/// </summary>
[StatelessWorker(1), Reentrant, GrainType("model-registry")]
internal sealed class ModelRegistry(Database database, IEnumerable<IChampionVeto> vetoes, RegistrySettings settings)
    : IModelRegistry
{
    public Task<int> PublishAsync(
        string name,
        string json,
        Change change,
        Expected? expected = null,
        Provenance? provenance = null
    )
    {
        ModelName.Checked(name);
        var card = ModelFile.Parse(json, "The model");
        var sha256 = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json)));
        var fingerprint = ModelFile.Fingerprint(card);
        var firstChampion = RequiresApproval(change) ? Expected.None : 1;
        return database.WriteAsync(async session =>
        {
            await session.ExecuteAsync(
                $"insert into models values ({name}, {firstChampion}, null, 0) on conflict do nothing"
            );
            var model = await ModelRows.LockAsync(session, name);
            var version = model.Latest + 1;
            var earlier = await AuditTrail.FindAsync(session, change);
            if (earlier is { Version: { } published })
            {
                if (earlier.Detail != sha256)
                {
                    throw new RefusedException(
                        Refusal.Conflict,
                        "This Idempotency-Key was used for another model file. Give each its own."
                    );
                }

                return published;
            }

            expected?.Check(model);
            if (version == model.Champion)
            {
                await CheckVetoesAsync(session, name, card);
            }

            await session.ExecuteAsync(
                $"""
                insert into model_versions
                    (model, version, content, sha256, published_at, published_by, fingerprint, built_by, based_on)
                values ({name}, {version}, {json}, {sha256}, {database.Now}, {change.Actor}, {fingerprint},
                    {provenance?.BuiltBy}, {provenance?.BasedOn})
                """
            );
            if (provenance?.Document is { } document)
            {
                await session.ExecuteAsync($"insert into model_documents values ({name}, {version}, {document})");
            }

            await session.ExecuteAsync($"update models set latest = {version} where name = {name}");
            await AuditTrail.AppendAsync(session, change, "publish", ModelName.Subject(name), version, detail: sha256);
            return version;
        });
    }

    public async Task<ModelState[]> ListAsync()
    {
        var models = await database.QueryAsync($"{ModelRows.States}", ModelRows.State);
        return [.. models.OrderBy(model => model.Name, StringComparer.Ordinal)];
    }

    public async Task<ModelState> StateAsync(string name) =>
        await database.FindAsync($"{ModelRows.States} where name = {name}", ModelRows.State)
        ?? throw ModelName.Unknown(name);

    public Task<int?> PreviousAsync(string name) =>
        database.FindAsync(
            $"select version from former_champions where model = {name} order by number desc limit 1",
            row => row.OptionalInt32(0)
        );

    public Task<ModelVersion[]> VersionsAsync(string name) =>
        database.QueryAsync(
            $"""
            select version, sha256, published_at, published_by, model_documents.model is not null, built_by, based_on,
                approved_at, approved_by, comment
            from model_versions
            left join approvals using (model, version)
            left join model_documents using (model, version)
            where model = {name} order by version
            """,
            row => new ModelVersion(
                row.GetInt32(0),
                row.GetString(1),
                row.Time(2),
                row.GetString(3),
                row.GetBoolean(4),
                row.OptionalText(5),
                row.OptionalInt32(6),
                row.IsDBNull(7) ? null : new Approval(row.Time(7), row.GetString(8), row.OptionalText(9))
            )
        );

    public Task<string> ReadAsync(string name, int version) =>
        database.ReadAsync(session => ReadAsync(session, name, version));

    public Task<ModelState> PromoteAsync(string name, int version, Change change, Expected? expected = null)
    {
        return ChangeAsync(
            name,
            change,
            expected,
            done => done.Action == "promote" && done.Version == version,
            ApplyAsync
        );

        async Task ApplyAsync(Session session, ModelState model)
        {
            if (version != model.Champion && model.Champion != Expected.None)
            {
                await session.ExecuteAsync(
                    $"insert into former_champions (model, version) values ({name}, {model.Champion})"
                );
            }

            await SetChampionAsync(session, model, version, change, "promote");
        }
    }

    public Task<ModelState> RollBackAsync(string name, Change change, Expected? expected = null)
    {
        return ChangeAsync(name, change, expected, done => done.Action == "rollback", ApplyAsync);

        async Task ApplyAsync(Session session, ModelState model)
        {
            var former = await session.QueryAsync(
                $"""
                delete from former_champions
                where number = (select max(number) from former_champions where model = {name})
                returning version
                """,
                row => row.GetInt32(0)
            );
            if (former is not [var version])
            {
                throw new RefusedException(
                    Refusal.Conflict,
                    $"Model {Wording.Quote(name)} has no earlier champion. Promote a version instead."
                );
            }

            expected?.CheckPrevious(name, version);
            await SetChampionAsync(session, model, version, change, "rollback");
        }
    }

    public Task<ModelState> ChallengeAsync(string name, int? version, Change change, Expected? expected = null)
    {
        return ChangeAsync(
            name,
            change,
            expected,
            done => done.Action == "challenge" && done.Version == version,
            ApplyAsync
        );

        async Task ApplyAsync(Session session, ModelState model)
        {
            if (version == model.Champion && version != Expected.None)
            {
                throw new RefusedException(
                    Refusal.Conflict,
                    $"Version {version} is the champion of {Wording.Quote(name)}. Choose another as its challenger."
                );
            }

            if (version < 1 || version > model.Latest)
            {
                throw ModelRows.NoVersion(name, version.Value);
            }

            await session.ExecuteAsync($"update models set challenger = {version} where name = {name}");
            await AuditTrail.AppendAsync(
                session,
                change,
                "challenge",
                ModelName.Subject(name),
                version,
                model.Challenger
            );
        }
    }

    private static async Task<string> ReadAsync(Session session, string name, int version) =>
        await session.FindAsync(
            $"select content from model_versions where model = {name} and version = {version}",
            row => row.GetString(0)
        ) ?? throw ModelRows.NoVersion(name, version);

    /// <summary>Makes a change under the model's lock, and returns the model's state after it.</summary>
    /// <param name="isSame">
    /// Whether what was done earlier under the same key is this change, which is then not done again.
    /// </param>
    private Task<ModelState> ChangeAsync(
        string name,
        Change change,
        Expected? expected,
        Func<AuditEntry, bool> isSame,
        Func<Session, ModelState, Task> apply
    ) =>
        database.WriteAsync(async session =>
        {
            var before = await ModelRows.LockAsync(session, name);
            var done = await AuditTrail.FindAsync(session, change);
            if (done is null)
            {
                expected?.Check(before);
                await apply(session, before);
            }
            else if (done.Subject != ModelName.Subject(name) || !isSame(done))
            {
                throw new RefusedException(
                    Refusal.Conflict,
                    "That Idempotency-Key was used for another change. Send a new key."
                );
            }

            return await ModelRows.LockAsync(session, name);
        });

    private bool RequiresApproval(Change change) => settings.RequireApproval || change.RequiresApproval;

    private async Task SetChampionAsync(Session session, ModelState model, int version, Change change, string action)
    {
        var json = await ReadAsync(session, model.Name, version);
        if (RequiresApproval(change) && await VersionReview.FindApprovalAsync(session, model.Name, version) is null)
        {
            throw new RefusedException(
                Refusal.Conflict,
                $"Version {version} of {Wording.Quote(model.Name)} is not approved, so it cannot be the champion. "
                    + $"Ask a second person to approve it with `scorecard models approve {model.Name} {version}`."
            );
        }

        await CheckVetoesAsync(session, model.Name, ModelFile.Parse(json, $"Version {version}"));
        await session.ExecuteAsync(
            $"""
            update models set champion = {version}, challenger = nullif(challenger, {version})
            where name = {model.Name}
            """
        );
        int? previous = model.Champion == Expected.None ? null : model.Champion;
        await AuditTrail.AppendAsync(session, change, action, ModelName.Subject(model.Name), version, previous);
    }

    private async Task CheckVetoesAsync(Session session, string name, Scorecard card)
    {
        foreach (var veto in vetoes)
        {
            if (await veto.ObjectAsync(session, name, card) is { } objection)
            {
                throw new BadInputException(objection);
            }
        }
    }
}
