using Scorecards.Core.Basics;
using Scorecards.Core.Card;
using Scorecards.Core.Rows;

namespace Scorecards.Core.Validation;

/// <summary>A partition's share of a sample, under a card.</summary>
/// <param name="Warned">Rows that were scored with a warning.</param>
/// <param name="Refused">Rows that are left out for having no score.</param>
internal sealed record ScoredSample(
    SampleRows Rows,
    CardCells[] Cells,
    int[] Scores,
    double[] Logits,
    Occurrence? Warned = null,
    Occurrence? Refused = null
)
{
    public int Count => Rows.Count;

    public double Weight(int index) => Rows.Weights?[index] ?? 1;

    public double Pd(int index) => PortableMath.Logistic(Logits[index]);
}

/// <summary>
/// The rows on which a card is judged. A partition scores them once, for all the questions that follow.
/// </summary>
/// <param name="IsLater">Whether the card was trained on another table, so that a row may have no score.</param>
/// <param name="Key">Names the scores in a partition's cache.</param>
/// <param name="Rival">A second card, which must be able to score a row too.</param>
/// <param name="Applicants">These rows and those without an outcome, or null if all have one.</param>
[GenerateSerializer, Immutable, Alias("card-sample")]
internal sealed record CardSample(
    Sample Sample,
    ReadCard Model,
    bool IsLater,
    string Key,
    ReadCard? Rival = null,
    CardSample? Applicants = null
)
{
    public static CardSample OfTraining(Sample sample, ReadCard model) => new(sample, model, IsLater: false, NewKey());

    public static CardSample OfLater(Sample sample, ReadCard model, ReadCard? rival) =>
        new(sample, model, IsLater: true, NewKey(), rival);

    /// <summary>The same sample, knowing of any applicants whom it leaves out for having no outcome.</summary>
    public CardSample Among(OutcomeCounts outcomes)
    {
        var undecided = outcomes.RowsThatAre(Outcome.Indeterminate) + outcomes.RowsThatAre(Outcome.Unknown);
        if (outcomes.Rejects + undecided == 0)
        {
            return this;
        }

        return this with
        {
            Applicants = OfLater(Sample.OfApplicants(), Model, rival: null),
        };
    }

    /// <summary>The same rows under the second card.</summary>
    public CardSample UnderRival() => OfLater(Sample, Rival!, Model);

    /// <summary>A segmented card routes each row, so it cannot use the codes that training left.</summary>
    public ScoredSample In(Partition rows) =>
        IsLater || Model.Card is SegmentedCard
            ? rows.Derive($"scored/{Key}", "", () => ScoreCells(rows))
            : rows.Derive($"scored/{Key}", "", () => ScoreCodes(rows), isQuick: true);

    private static string NewKey() => Guid.NewGuid().ToString("N");

    private ScoredSample ScoreCodes(Partition rows)
    {
        var cells = PartitionScoring.Cells(Model.Card, Model.Columns, rows, Sample);
        var sample = Sample.In(rows);
        var (scores, logits) = new Scorer(Model.Card).Score(cells, sample.Count);
        return new ScoredSample(sample, cells, scores, logits);
    }

    private ScoredSample ScoreCells(Partition rows)
    {
        rows.Load(Model.Columns.Concat(Rival?.Columns ?? []).Select(column => column.Name).Concat(Sample.Columns()));
        var all = Sample.In(rows);
        var scored = Score(Model);
        var rival = Rival is null ? null : Score(Rival);
        var kept = new List<ushort>(all.Count);
        Occurrence? warned = null;
        Occurrence? refused = null;
        foreach (var row in rows.Origins.Faults.Keys.Order())
        {
            Note(ref refused, row, scored);
        }

        for (var i = 0; i < all.Count; i++)
        {
            var row = all.Rows[i];
            if (scored.IsScored(row) && rival?.IsScored(row) != false)
            {
                kept.Add((ushort)i);
                Note(ref warned, row, scored);
            }
            else if (!rows.Origins.Faults.ContainsKey(row))
            {
                Note(ref refused, row, scored.IsScored(row) ? rival! : scored);
            }
        }

        ushort[] indexes = [.. kept];
        var weights = all.Weights is null ? null : Pick(all.Weights, indexes);
        var sample = new SampleRows(Pick(all.Rows, indexes), Pick(all.Bad, indexes), weights);
        var cells = Array.ConvertAll(scored.Cells, each => new CardCells(
            Pick(each.Codes, sample.Rows),
            each.Numbers is null ? null : Pick(each.Numbers, sample.Rows)
        ));
        var scores = Pick(scored.Scores, sample.Rows);
        var logits = Pick(scored.Logits, sample.Rows);
        if (Model.Card is ColumnCard column)
        {
            (scores, logits) = column.Score(cells[0].Numbers!);
        }

        return new ScoredSample(sample, cells, scores, logits, warned, refused);

        ScoredRows Score(ReadCard model) =>
            PartitionScoring.Score(model.Card, new Scorer(model.Card), model.Columns, rows);

        // Counts a row that has a warning, and keeps the place and words of the first.
        void Note(ref Occurrence? seen, int row, ScoredRows by)
        {
            if (by.Warnings(row) is not { } warning)
            {
                return;
            }

            seen ??= new Occurrence(0, rows.Origins.Place(row), warning);
            seen = seen with { Rows = seen.Rows + 1 };
        }
    }

    /// <param name="indexes">They ascend, so as many indexes as there are values means all of them.</param>
    private static T[] Pick<T>(T[] values, ushort[] indexes) =>
        indexes.Length == values.Length ? values : Array.ConvertAll(indexes, index => values[index]);
}
