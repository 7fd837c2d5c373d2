namespace Scorecards.Core;

/// <summary>What a modeller should know before signing a card.</summary>
internal static class CardFindings
{
    public static void Report(Scorecard card, string[] considered, RunLog log)
    {
        foreach (var column in considered)
        {
            ProtectedTraits.Warn(column, card.Characteristics.Any(characteristic => characteristic.Name == column), log);
        }

        foreach (var characteristic in card.Characteristics.Where(characteristic => characteristic.Coefficient > 0))
        {
            log.Warn($"Column {Wording.Quote(characteristic.Name)} has the wrong sign: its safer bins earn fewer points. It is in the card because the spec says so.");
        }
    }
}
