namespace Scorecards.Core;

/// <summary>An account's outcome at one date, or why it is left out of development.</summary>
internal enum Standing
{
    Good,
    Bad,
    Indeterminate,
    NotYetOpen,
    Closed,
    TooYoung,
    AlreadyBad,
    Unfinished,
}

/// <summary>Judges an account by the worst days past due on its statements in the months after a date.</summary>
/// <param name="LeastMonths">The history that an account needs: months since that of its first event.</param>
internal sealed record BadDefinition(int OutcomeMonths, int BadDays = 90, int IndeterminateDays = 30, int LeastMonths = 3)
{
    public static BadDefinition Usual { get; } = new(12);

    /// <param name="dataEnd">The month of the last statement of any account.</param>
    public Standing Judge(AccountHistory history, AccountView view, Month dataEnd)
    {
        var end = view.AsOf + OutcomeMonths;
        return view switch
        {
            { MonthsObserved: < 0 } => Standing.NotYetOpen,
            { IsClosed: true } => Standing.Closed,
            _ when view.Statement?.DaysPastDue >= BadDays => Standing.AlreadyBad,
            _ when view.Statement is null || view.MonthsObserved < LeastMonths => Standing.TooYoung,

            // To keep those that went bad early, and not their good peers, would raise the bad rate.
            _ when end - dataEnd > 0 => Standing.Unfinished,
            _ => Outcome(history, view.AsOf, end),
        };
    }

    private Standing Outcome(AccountHistory history, Month asOf, Month end)
    {
        var window = history.AsOf(end, OutcomeMonths).FindAll(each => each.Date > asOf.LastDay);
        var statements = window.FindAll(each => each.Type == EventType.Statement && !double.IsNaN(each.DaysPastDue));
        var worst = statements.Select(each => each.DaysPastDue).DefaultIfEmpty().Max();
        var isFinished = window.Exists(each => each.Type == EventType.Closure) || (statements.Count > 0 && history.LatestStatement - end >= 0);
        return worst >= BadDays ? Standing.Bad : !isFinished ? Standing.Unfinished : worst >= IndeterminateDays ? Standing.Indeterminate : Standing.Good;
    }
}
