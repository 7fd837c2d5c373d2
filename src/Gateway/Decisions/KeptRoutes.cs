using System.Text.Json;

namespace Scorecards.Gateway;

/// <summary>What can be done with decisions that kept their inputs. No route holds more than a page of them.</summary>
internal static class KeptRoutes
{
    private static readonly object?[] ReplayHeader =
    [
        "reference",
        "decided_on",
        "outcome",
        "version",
        "score",
        "pd",
        "decision",
        "replay_score",
        "replay_pd",
        "replay_decision",
        "replay_error",
    ];

    public static void Map(RouteGroupBuilder api)
    {
        var model = api.MapGroup("/models/{name}").WithTags("Decisions");
        model
            .MapGet("/sample", SampleAsync)
            .RequireAuthorization(Roles.Model)
            .WithSummary("The applicants with their outcomes and the rejects, as a CSV file to train on.");
        model
            .MapGet("/versions/{version:int}/replay", CompareAsync)
            .RequireAuthorization(Roles.ModelOrApprove)
            .WithSummary("Scores the stored applicants with this version, and compares it with those that decided.");
        model
            .MapGet("/versions/{version:int}/replay/scores", ReplayScoresAsync)
            .RequireAuthorization(Roles.Model)
            .WithSummary("Each stored decision beside the one that this version gives, as CSV.");
    }

    private static async Task SampleAsync(
        string name,
        [AsParameters] MonthRange range,
        HttpContext context,
        ClusterCalls cluster,
        bool verbatim = false
    )
    {
        var span = range.Span();
        var decisions = await DecisionCalls.OfAsync(cluster, name);

        // Applicants may differ in their fields, so a first pass finds the columns.
        var sample = new SampleCsv(verbatim);
        var latest = span.From;
        await foreach (var page in decisions.KeptAsync(span, context.RequestAborted))
        {
            Array.ForEach(page, sample.AddFieldsOf);
            latest = page[^1].At;
        }

        var change = Change.By(context.User.Actor());
        await cluster.TellAsync(
            (IAuditTrail trail) => trail.RecordAsync(change, "download-sample", ModelName.Subject(name))
        );
        var pages = decisions.KeptAsync(span with { Until = latest.AddMilliseconds(1) }, context.RequestAborted);
        await WriteAsync(context, $"{name}-sample.csv", sample.Header(), pages.Select(page => page.Select(sample.Row)));
    }

    private static async Task<PairedFigures[]> CompareAsync(
        string name,
        int version,
        [AsParameters] MonthRange range,
        ClusterCalls cluster,
        CancellationToken cancellation
    )
    {
        var span = range.Span();
        var tally = new ReplayTally(version, span.FinishedBefore);
        var (_, pages) = await ReplayAsync(name, version, span, cluster, cancellation);
        await foreach (var page in pages)
        {
            Array.ForEach(page, each => tally.Add(each.Kept, DecisionRecorder.RulingOf(each.Reply)));
        }

        return tally.Figures();
    }

    private static async Task ReplayScoresAsync(
        string name,
        int version,
        [AsParameters] MonthRange range,
        HttpContext context,
        ClusterCalls cluster
    )
    {
        var (card, pages) = await ReplayAsync(name, version, range.Span(), cluster, context.RequestAborted);
        var further = DecisionColumn.FurtherOf(card, kept: []);
        object?[] header = [.. ReplayHeader, .. further.Select(column => $"replay_{column.Name}")];
        await WriteAsync(context, $"{name}-{version}-replay.csv", header, pages.Select(page => page.Select(Row)));

        object?[] Row(Replayed each) =>
            [
                each.Kept.Reference,
                SampleCsv.DateOf(each.Kept),
                SampleCsv.OutcomeOf(each.Kept),
                each.Kept.Ruling.Version,
                each.Kept.Ruling.Score,
                each.Kept.Ruling.Pd,
                each.Kept.Ruling.Decision,
                each.Reply.Score,
                each.Reply.Pd,
                each.Reply.Decision,
                each.Reply.Error,
                .. further.Select(column =>
                    each.Verdict.Decided is { } rows ? column.Cell(rows, each.Verdict.Row) : null
                ),
            ];
    }

    /// <summary>Scores as an online request would, but stores nothing and counts towards nothing.</summary>
    private static async Task<(Scorecard Card, IAsyncEnumerable<Replayed[]> Pages)> ReplayAsync(
        string name,
        int version,
        DecisionSpan span,
        ClusterCalls cluster,
        CancellationToken cancellation
    )
    {
        var decisions = await DecisionCalls.OfAsync(cluster, name);
        var served = new ServedVersion(name, version, await cluster.CardAsync(name, version));
        return (served.Card, decisions.KeptAsync(span, cancellation).Select(Replay));

        Replayed[] Replay(KeptDecision[] page)
        {
            var applicants = Array.ConvertAll(page, kept => JsonElement.Parse(kept.Inputs));
            var verdicts = served.Score(applicants, new GivenReference[page.Length]);
            return
            [
                .. page.Zip(verdicts, (kept, verdict) =>
                    new Replayed(kept, verdict, ApplicantScore.Of(served, verdict))
                ),
            ];
        }
    }

    /// <summary>Nothing is sent before the first page has come, so that a refusal can still be the reply.</summary>
    private static async Task WriteAsync(
        HttpContext context,
        string file,
        object?[] header,
        IAsyncEnumerable<IEnumerable<object?[]>> pages
    )
    {
        var response = context.Response;
        await foreach (var page in pages)
        {
            var rows = page;
            if (!response.HasStarted)
            {
                response.ContentType = "text/csv; charset=utf-8";
                response.Headers.ContentDisposition = $"attachment; filename=\"{file}\"";
                rows = page.Prepend(header);
            }

            await response.Body.WriteAsync(CsvWriter.ToUtf8(rows), context.RequestAborted);
        }
    }

    private readonly record struct Replayed(KeptDecision Kept, Verdict Verdict, ApplicantScore Reply);
}
