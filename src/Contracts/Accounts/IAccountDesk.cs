namespace Scorecards.Contracts;

/// <summary>A month end, pinned to the version that was champion when it first began.</summary>
[GenerateSerializer, Immutable, Alias("month-end")]
internal sealed record MonthEnd(string Month, string Model, int Version, bool IsFinished);

internal sealed record MonthEndRequest(string Month)
{
    public const string Kind = "month-end";
}

internal sealed record EventLoadRequest : TableJobRequest
{
    public const string Kind = "event-load";
}

/// <summary>An event that was turned away, and where it came from.</summary>
/// <param name="Origin">As topic[partition]@offset, or a request's item.</param>
/// <param name="Value">The start of the event, as text.</param>
[GenerateSerializer, Immutable, Alias("rejected-event")]
internal sealed record RejectedEvent(string Origin, string Reason, string? Value, string? Key = null, string? Topic = null, int? Partition = null, long? Offset = null)
{
    private const int LongestValue = 1 << 16;

    public static string? Text(byte[]? bytes) => bytes is null ? null : System.Text.Encoding.UTF8.GetString(bytes, 0, Math.Min(bytes.Length, LongestValue));
}

/// <summary>What any silo can do about accounts, without their shards.</summary>
[Alias("account-desk")]
internal interface IAccountDesk : IGrainWithIntegerKey
{
    [Alias("begin-month-end")]
    Task<MonthEnd> BeginMonthEndAsync(string month);

    [Alias("month-ends")]
    Task<MonthEnd[]> MonthEndsAsync();

    [Alias("delete-month-end")]
    Task DeleteMonthEndAsync(string month, Change change);

    [Alias("month-end-scores")]
    Task<AccountScore[]> MonthEndScoresAsync(string month, int shard);

    /// <summary>The account's month-end scores, the oldest first.</summary>
    [Alias("history")]
    Task<AccountScore[]> HistoryAsync(string account);

    /// <summary>Queues them for the rejected topic, without waiting for the broker.</summary>
    [Alias("reject")]
    Task RejectAsync(RejectedEvent[] events);
}
