using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Scorecards.Gateway;

/// <param name="Index">The event's place in the array, from 0.</param>
internal sealed record EventFault(int Index, string Reason);

internal sealed record EventReceipt(int Accepted, EventFault[] Rejected);

internal static class AccountRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var accounts = api.MapGroup("").WithTags("Accounts");
        accounts.MapPost("/events", ReceiveAsync).RequireAuthorization(Roles.Score).Reads("application/json", "An array of statements, payments and closures.")
            .WithSummary("Takes in events, and replies once they are durable. Malformed ones are listed, and block no other.");
        accounts.MapGet("/accounts/{account}", FindAsync).RequireAuthorization(Roles.Score).WithSummary("An account's score as of its latest event.");
        accounts.MapGet("/accounts/{account}/history", HistoryAsync).RequireAuthorization(Roles.Score).WithSummary("An account's month-end scores, oldest first.");
        accounts.MapGet("/accounts/{account}/events", EventsAsync).RequireAuthorization(Roles.Score).WithSummary("An account's events within retention, oldest first.");
        accounts.MapDelete("/accounts/{account}", EraseAsync).RequireAuthorization(Roles.Administer).WithSummary("Erases an account's events and scores, for good.");
        accounts.MapPost($"/jobs/{EventLoadRequest.Kind}", (EventLoadRequest request, HttpContext context, JobDesk desk) => desk.SubmitTableAsync(context, EventLoadRequest.Kind, request))
            .RequireAuthorization(Roles.Model).WithSummary("Submits the loading of events from data sets.");
    }

    private static async Task<Ok<EventReceipt>> ReceiveAsync(HttpContext context, EventIntake intake, ClusterCalls cluster)
    {
        using var body = await JsonDocument.ParseAsync(context.Request.Body, cancellationToken: context.RequestAborted);
        JsonElement[] items = body.RootElement.ValueKind == JsonValueKind.Array ? [.. body.RootElement.EnumerateArray()] : [body.RootElement];
        var (events, faults) = intake.Read(items.Select(Bytes));
        await intake.ApplyAsync(events, "http", faults.Count);
        if (faults.Count > 0)
        {
            RejectedEvent[] rejected = [.. faults.Select(fault => new RejectedEvent($"POST /v1/events[{fault.Index}] by {context.User.Actor()}", fault.Reason, RejectedEvent.Text(Bytes(items[fault.Index]))))];
            await cluster.TellAsync((IAccountDesk desk) => desk.RejectAsync(rejected));
        }

        return events.Count == 0 && faults is [var first, ..]
            ? throw new BadInputException($"No event is sound. In the first, {first.Reason}. Correct them and send them again.")
            : TypedResults.Ok(new EventReceipt(events.Count, [.. faults.Select(fault => new EventFault(fault.Index, fault.Reason))]));

        static byte[] Bytes(JsonElement item) => JsonMarshal.GetRawUtf8Value(item).ToArray();
    }

    private static Task<AccountScore> FindAsync(string account, HttpContext context, ClusterCalls cluster)
    {
        var exact = Exact(account, context);
        return cluster.RetryAsync(grains => grains.Shard(AccountShards.Of(exact)).FindAsync(exact));
    }

    private static Task<AccountScore[]> HistoryAsync(string account, HttpContext context, ClusterCalls cluster) =>
        cluster.CallAsync((IAccountDesk desk) => desk.HistoryAsync(Exact(account, context)));

    private static async Task<JsonElement[]> EventsAsync(string account, HttpContext context, ClusterCalls cluster)
    {
        var exact = Exact(account, context);
        return Array.ConvertAll(await cluster.RetryAsync(grains => grains.Shard(AccountShards.Of(exact)).EventsAsync(exact)), each => JsonElement.Parse(EventJson.ToUtf8(each)));
    }

    private static async Task<NoContent> EraseAsync(string account, HttpContext context, ClusterCalls cluster)
    {
        var (exact, change) = (Exact(account, context), context.Change());
        await cluster.TellShardAsync(AccountShards.Of(exact), shard => shard.EraseAsync(exact, change));
        return TypedResults.NoContent();
    }

    /// <summary>Routing leaves %2F as it is, so the account is read from the raw path, and spelled as its events' is.</summary>
    private static string Exact(string account, HttpContext context) => EventDraft.Spelling(
        account.Contains('%', StringComparison.Ordinal) && context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/') is ["", _, _, var raw, ..]
            ? Uri.UnescapeDataString(raw)
            : account);
}
