namespace Scorecards.Contracts;

/// <summary>The section Scorecards:Behaviour.</summary>
internal sealed class BehaviourSettings
{
    /// <summary>The name of the model whose champion scores accounts.</summary>
    public string Model { get; set; } = "behaviour";

    /// <summary>Counted back from the month of each account's latest event.</summary>
    public int RetentionMonths { get; set; } = 36;

    /// <summary>An event dated further ahead than this is rejected, since it would become the account's latest.</summary>
    public int MostDaysAhead { get; set; } = 400;

    /// <summary>Further fields that statements will bring, separated by commas.</summary>
    public string Fields { get; set; } = "";

    public double AlertPsi { get; set; } = new AlertRule().AlertPsi;

    /// <summary>How often the stability of the current month and of applicants is measured.</summary>
    public double StabilitySeconds { get; set; } = 5;
}
