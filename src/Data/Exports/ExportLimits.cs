namespace Scorecards.Data;

/// <summary>What the exports cannot do that the scorer can.</summary>
internal static class ExportLimits
{
    public static void RequirePoints(Scorecard card, string format)
    {
        if (!card.HasPoints())
        {
            throw new BadInputException($"{format} cannot express a model with separate slopes for each level: it has no table of points.\nScore it with `scorecard score`, or read its logits in {TrainingFiles.CardName}.");
        }
    }

    /// <summary>Null if development's numbers were all plain.</summary>
    public static string? Warning(Scorecard card) => card.Inputs().Where(each => each.Decimal is not null || each.Unit is not null).Select(each => each.Name).Distinct().ToList() is [_, ..] columns
        ? $"In development, {Wording.List(columns, 20)} had commas or units. The export reads only plain numbers, so convert them first: it takes 1.100 for 1.1, and needs 0.35 for 35%."
        : null;
}
