namespace Scorecards.Core;

/// <summary>One characteristic of some rows, as the scorer takes it.</summary>
/// <param name="Codes">Each row's bin.</param>
/// <param name="Numbers">For a raw characteristic, each row's number, or NaN where its bin scores instead.</param>
internal readonly record struct CardCells(byte[] Codes, double[]? Numbers = null)
{
    /// <param name="columns">How each characteristic is written in this table.</param>
    public static CardCells[] OfSample(Scorecard card, ColumnReading[] columns, Partition rows, Sample sample)
    {
        var binnings = card.Binnings(columns);
        return [.. Binning.Codes(rows, sample, binnings).Select((codes, j) =>
            new CardCells(codes, card.Characteristics[j].Slope is null ? null : RawNumbers.OfSample(rows, sample, binnings[j].Column, double.NaN)))];
    }
}
