using Scorecards.Core.Card;
using Scorecards.Core.Fitting;
using Scorecards.Core.Rows;

namespace Scorecards.Core.Validation;

/// <summary>A column of a card's regression.</summary>
/// <param name="Values">Its value in each bin, or null for the number of a raw characteristic.</param>
/// <param name="Beta">The coefficient at which the columns add up to the card's logit.</param>
[GenerateSerializer, Immutable, Alias("card-term")]
internal sealed record CardTerm(int Characteristic, double[]? Values, double Beta, bool IsEstimated = true);

/// <summary>
/// The regression behind a card, rebuilt from the card alone so that any sample can be examined. Its columns span
/// what the fit's did. Some may be aliased, as when there is a 0/1 column for every bin.
/// </summary>
[GenerateSerializer, Immutable, Alias("card-design")]
internal sealed record CardDesign(CardSample Sample, CardTerm[] Terms)
{
    public static CardDesign Of(CardSample sample) =>
        new(sample, [.. sample.Model.Card.Lookups().SelectMany((lookup, j) => TermsOf(lookup.Lines, j, lookup.Rule))]);

    public double[] Beta() => [Sample.Model.Card.Intercept, .. Terms.Select(term => term.Beta)];

    /// <summary>The intercept, and the coefficients that were not given by the user.</summary>
    public IEnumerable<int> Estimated() =>
        Enumerable.Range(0, Terms.Length + 1).Where(j => j == 0 || Terms[j - 1].IsEstimated);

    public CodedColumn[] Columns(Partition rows)
    {
        var cells = rows.Derive($"design/{Sample.Key}", "", SplitAll, isQuick: true);
        return Array.ConvertAll(Terms, term => new CodedColumn(
            cells[term.Characteristic].Codes,
            term.Values ?? [],
            term.Values is null ? cells[term.Characteristic].Numbers : null
        ));

        CardCells[] SplitAll() => [.. Sample.In(rows).Cells.Zip(Sample.Model.Card.Lookups(), Split)];
    }

    private static IEnumerable<CardTerm> TermsOf(CardCharacteristic characteristic, int index, UnseenRule rule)
    {
        double[] logits = [.. characteristic.Bins.Select(bin => bin.Logit), characteristic.Unseen(rule).Logit];
        var codes = Enumerable.Range(0, logits.Length);
        if (characteristic.Slope is { } slope)
        {
            return [new CardTerm(index, Values: null, slope), .. codes.Where(code => !IsRange(code)).Select(Dummy)];
        }

        if (characteristic.Coding is Coding.Reference or Coding.Effect or Coding.Raw)
        {
            return codes.Select(Dummy);
        }

        return [new CardTerm(index, [.. logits, 0], Beta: 1, IsEstimated: characteristic.Coding != Coding.Fixed)];

        bool IsRange(int code) => characteristic.Bins.ElementAtOrDefault(code) is { Values: null, Missing: false };

        CardTerm Dummy(int code)
        {
            var values = new double[logits.Length + 1];
            values[code] = 1;
            return new CardTerm(index, values, logits[code]);
        }
    }

    /// <summary>
    /// In a raw characteristic a row has a number or a bin, never both. So a row with a number gets a code that no 0/1
    /// column has, and a row without one gets the number 0.
    /// </summary>
    private static CardCells Split(CardCells cells, Lookup lookup)
    {
        if (cells.Numbers is not { } numbers)
        {
            return cells;
        }

        var none = lookup.Lines.Elsewhere();
        byte[] codes = [.. cells.Codes.Select((code, i) => double.IsNaN(numbers[i]) ? code : none)];
        var hasGaps = Array.Exists(numbers, double.IsNaN);
        var filled = hasGaps ? Array.ConvertAll(numbers, number => double.IsNaN(number) ? 0 : number) : numbers;
        return new CardCells(codes, filled);
    }
}
