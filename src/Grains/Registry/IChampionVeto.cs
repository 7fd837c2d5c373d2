namespace Scorecards.Grains;

/// <summary>A subject's say in which versions may become a model's champion.</summary>
internal interface IChampionVeto
{
    /// <summary>Why the card cannot be this model's champion, with the remedy; null if it can.</summary>
    Task<string?> ObjectAsync(Session session, string model, Scorecard card);
}
