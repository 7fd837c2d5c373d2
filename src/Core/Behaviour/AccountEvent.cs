namespace Scorecards.Core;

/// <summary>The numbers are stored, and rank rival events.</summary>
internal enum EventType : byte
{
    Statement = 0,
    Payment = 1,
    Closure = 2,
}

/// <summary>Something else that a statement says, such as a bureau score.</summary>
[GenerateSerializer, Immutable, Alias("further-field")]
internal readonly record struct FurtherField(string Name, string Value)
{
    public static StringComparer Names => StringComparer.OrdinalIgnoreCase;
}

/// <summary>A statement, payment or closure. A figure that was not given is NaN.</summary>
/// <param name="Amount">A statement's balance, or what was paid.</param>
/// <param name="Further">In order of name.</param>
[GenerateSerializer, Immutable, Alias("account-event")]
internal sealed record AccountEvent(
    string Account,
    string Id,
    EventType Type,
    DateOnly Date,
    double Amount = double.NaN,
    double Limit = double.NaN,
    double Instalment = double.NaN,
    double Arrears = double.NaN,
    double Interest = double.NaN,
    double DaysPastDue = double.NaN,
    FurtherField[]? Further = null)
{
    /// <summary>Ranks by date, id and content, never by arrival. Of two rivals the higher stands.</summary>
    public static int Rank(AccountEvent a, AccountEvent b) =>
        a.Date != b.Date ? a.Date.CompareTo(b.Date) : string.CompareOrdinal(a.Id, b.Id) is not 0 and var byId ? byId : RankContent(a, b);

    private static int RankContent(AccountEvent a, AccountEvent b) => a.Figures().CompareTo(b.Figures()) is not 0 and var byFigures
        ? byFigures
        : string.CompareOrdinal(string.Join('\n', a.Further ?? []), string.Join('\n', b.Further ?? []));

    private (EventType, double, double, double, double, double, double) Figures() => (Type, Amount, Limit, Instalment, Arrears, Interest, DaysPastDue);
}
