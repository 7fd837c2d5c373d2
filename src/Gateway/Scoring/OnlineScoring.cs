using System.Diagnostics.Metrics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Scorecards.Gateway;

/// <summary>Scores in the gateway's own memory. Only a request with a reference waits for a silo, which stores its decision.</summary>
internal sealed class OnlineScoring(ClusterCalls cluster, ShadowTally shadow, IEnumerable<IScoreObserver> observers, IOptions<JsonOptions> json)
{
    public const string ReferenceTaken = "This reference was used for an applicant with other values. Give each application a reference of its own.";

    private const int LongestReference = 200;
    private static readonly Counter<long> Applicants = Instruments.Meter.CreateCounter<long>("scorecards.applicants", description: "Applicants sent for an online score.");

    private readonly IScoreObserver[] _observers = [.. observers];

    public async ValueTask<ApplicantScore[]> ScoreAsync(ServedModel model, JsonElement[] applicants, string actor)
    {
        var (champion, verdicts, shadows) = (model.Champion, model.Champion.Score(applicants), model.Challenger?.Score(applicants));
        var (replies, refused) = (new ApplicantScore[applicants.Length], 0);
        List<(int Place, LoggedDecision Decision)>? decisions = null;
        for (var i = 0; i < applicants.Length; i++)
        {
            var (reference, fault) = ReferenceOf(applicants[i]);
            verdicts[i] = fault is null ? verdicts[i] : Verdict.Refused(fault);
            replies[i] = ApplicantScore.Of(champion, verdicts[i]) with { Reference = reference };
            refused += verdicts[i].Rows is null ? 1 : 0;
            if (reference is not null && verdicts[i].Rows is not null)
            {
                var challenger = shadows is null ? null : Storable(ApplicantScore.Of(model.Challenger!, shadows[i]));
                (decisions ??= []).Add((i, new LoggedDecision(reference, Fingerprint(applicants[i]), champion.Version, Storable(replies[i]), challenger, actor, DateTimeOffset.UtcNow)));
            }
        }

        if (decisions is not null)
        {
            await RecordAsync(champion.Model, decisions, replies);
        }

        Count(champion, "scored", applicants.Length - refused);
        Count(champion, "refused", refused);
        foreach (var observer in _observers)
        {
            observer.Observe(champion, verdicts);
        }

        if (shadows is not null)
        {
            shadow.Add(model, verdicts, shadows);
        }

        return replies;
    }

    /// <summary>A stored reply may have fields from a later release.</summary>
    public static ApplicantScore Stored(string reply) => JsonSerializer.Deserialize<ApplicantScore>(reply, JobJson.Options)!;

    private static void Count(ServedVersion champion, string outcome, int count)
    {
        if (count > 0)
        {
            Applicants.Add(count, Instruments.Tag("model", champion.Model), Instruments.Tag("version", champion.Version), Instruments.Tag("outcome", outcome));
        }
    }

    /// <summary>The field's name is matched in any letter case, as the others are: a reference that was passed over would store nothing.</summary>
    private static (string? Reference, string? Fault) ReferenceOf(JsonElement applicant)
    {
        if (applicant.ValueKind != JsonValueKind.Object)
        {
            return default;
        }

        foreach (var field in applicant.EnumerateObject())
        {
            if ((field.NameEquals("reference"u8) || Ascii.EqualsIgnoreCase(System.Runtime.InteropServices.JsonMarshal.GetRawUtf8PropertyName(field), "reference"u8)) && field.Value.ValueKind != JsonValueKind.Null)
            {
                return Text(field.Value) is { Length: > 0 and <= LongestReference } text && !text.Any(char.IsControl)
                    ? (text, null)
                    : (null, $"`reference` must be text of 1 to {LongestReference} characters, on one line.");
            }
        }

        return default;
    }

    private static string? Text(JsonElement value)
    {
        try
        {
            return value.ValueKind == JsonValueKind.Number ? value.GetRawText() : value.GetString();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>The same for the same fields in any order.</summary>
    private static string Fingerprint(JsonElement applicant) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(
        '\0',
        applicant.EnumerateObject()
            .Select(field => $"{field.Name}\0{Text(field.Value) ?? Encoding.UTF8.GetString(System.Runtime.InteropServices.JsonMarshal.GetRawUtf8Value(field.Value))}")
            .Order(StringComparer.Ordinal)))));

    private string Storable(ApplicantScore reply) => JsonSerializer.Serialize(reply, json.Value.SerializerOptions);

    /// <summary>A repeat gets the reply that was stored, even if the champion has changed since.</summary>
    private async Task RecordAsync(string model, List<(int Place, LoggedDecision Decision)> decisions, ApplicantScore[] replies)
    {
        // Short transactions, so that a large batch holds up no single applicant.
        foreach (var chunk in decisions.Chunk(500))
        {
            var standing = await cluster.CallAsync((IDecisionLog log) => log.RecordAsync(model, [.. chunk.Select(each => each.Decision)]));
            foreach (var ((place, ours), stored) in chunk.Zip(standing))
            {
                replies[place] = stored.Fingerprint != ours.Fingerprint ? new ApplicantScore(model, ours.Version) { Reference = ours.Reference, Error = ReferenceTaken }
                    : stored.Reply == ours.Reply ? replies[place]
                    : Stored(stored.Reply);
            }
        }
    }
}
