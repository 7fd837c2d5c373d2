namespace Scorecards.Grains;

/// <summary>A subject's say in which versions may become a model's champion.</summary>
internal interface IChampionVeto
{
    /// <summary>Why the card cannot be this model's champion, with the remedy; null if it can.</summary>
    string? Objection(string model, Scorecard card);
}
