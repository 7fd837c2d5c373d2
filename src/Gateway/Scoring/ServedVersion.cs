using System.Collections.ObjectModel;
using System.Text.Json;

namespace Scorecards.Gateway;

/// <summary>An applicant's row among some that were scored together, or why there is none.</summary>
internal readonly record struct Verdict(DecidedRows? Decided, int Row, string? Error)
{
    public ScoredRows? Rows => Decided?.Rows;

    public static Verdict Refused(string why) => new(null, 0, why);

    public static Verdict Of(DecidedRows decided, int row) =>
        decided.Rows.IsScored(row) ? new(decided, row, null) : Refused(decided.Rows.Warnings(row)!);
}

/// <summary>A version of a model, scoring applicants as `scorecard score` would score a file of each alone.</summary>
internal sealed class ServedVersion(string model, int version, Scorecard card)
{
    private readonly Scorer _scorer = new(card);
    private readonly ApplicantReader _reader = new(card);
    private readonly ColumnReading[] _asLearned = card.Readings();

    // A scorer keeps the coders of its latest readings, so each form has its own.
    private readonly Lazy<Scorer> _fractionScorer = new(() => new Scorer(card));
    private readonly ColumnReading[] _onFractions = Array.ConvertAll(card.Readings(), WithoutPercent);
    private readonly ApplicantFormulas? _formulas = ApplicantFormulas.Of(card);

    public string Model => model;

    public int Version => version;

    public Scorecard Card => card;

    public ApplicantReader Reader => _reader;

    /// <param name="references">The reference of each applicant.</param>
    public Verdict[] Score(JsonElement[] applicants, GivenReference[] references)
    {
        var verdicts = new Verdict[applicants.Length];
        var asLearned = new List<PlacedCells>(applicants.Length);
        List<PlacedCells>? onFractions = null;
        for (var i = 0; i < applicants.Length; i++)
        {
            try
            {
                var cells = _reader.Read(applicants[i], references[i].Field, out var forms);
                switch (forms)
                {
                    case NumberForms.Plain or NumberForms.LearnedSigns:
                        asLearned.Add(new PlacedCells(i, cells));
                        break;
                    case NumberForms.Fractions:
                        onFractions ??= [];
                        onFractions.Add(new PlacedCells(i, cells));
                        break;
                    default:
                        verdicts[i] = ScoreAlone(cells);
                        break;
                }
            }
            catch (BadInputException fault)
            {
                verdicts[i] = Verdict.Refused(fault.Message);
            }
        }

        if (asLearned.Count > 0)
        {
            ScoreTogether(asLearned, _scorer, _asLearned, _formulas?.AsLearned, verdicts);
        }

        if (onFractions is not null)
        {
            ScoreTogether(onFractions, _fractionScorer.Value, _onFractions, _formulas?.OnFractions, verdicts);
        }

        return verdicts;
    }

    private static ColumnReading WithoutPercent(ColumnReading column) =>
        column.Unit == NumberText.Percent ? column with { Unit = null } : column;

    private void ScoreTogether(
        List<PlacedCells> applicants,
        Scorer scorer,
        ColumnReading[] columns,
        ApplicantReading? formulas,
        Verdict[] verdicts
    )
    {
        var table = Table(applicants.ConvertAll(applicant => applicant.Cells));
        formulas ??= ApplicantReading.None;
        var rows = PartitionApplicants.Decide(card, scorer, columns, formulas.Readers, formulas.Show(table));
        for (var row = 0; row < applicants.Count; row++)
        {
            verdicts[applicants[row].Place] = Verdict.Of(rows, row);
        }
    }

    /// <summary>
    /// Decimal marks and units are settled from the applicant's own cells, so that a neighbour in a batch cannot change
    /// a score.
    /// </summary>
    private Verdict ScoreAlone(string[] cells)
    {
        var table = Table([cells]);
        var schema = new TableSchema(ApplicantTable.Name, _reader.Columns, 1, Delimiter: null, Fingerprint: "");
        try
        {
            var formulas = _formulas?.Settle(table, schema) ?? ApplicantReading.None;
            table = formulas.Show(table);
            schema = formulas.View is { } view ? schema.With(view.Derivation) : schema;
            var survey = CardReading.Survey(card).Answer(table);
            var columns = CardReading.Settle(card, schema, survey, stated: null, RunLog.Quiet());
            return Verdict.Of(PartitionApplicants.Decide(card, _scorer, columns, formulas.Readers, table), 0);
        }
        catch (BadInputException fault)
            when (fault.Message.Split('\n') is [var doubt, var remedy]
                && remedy.Contains("--decimal", StringComparison.Ordinal)
            )
        {
            // A request has no flags.
            return Verdict.Refused($"{doubt} Send it as a JSON number, without quotes.");
        }
    }

    private Partition Table(List<string[]> rows) => new(new ApplicantTable(_reader.Columns, rows), MemoryBudget.None);

    /// <param name="Place">The applicant's index in the request.</param>
    private readonly record struct PlacedCells(int Place, string[] Cells);

    private sealed class ApplicantTable(string[] names, List<string[]> rows) : IPartitionSource
    {
        public const string Name = "The request";

        public long RowsBefore => 0;

        public PartitionCells Read(IReadOnlyList<string> columns)
        {
            var origins = new RowOrigins(Name, 0, rows.Count, null, ReadOnlyDictionary<int, string>.Empty);
            return new PartitionCells(origins, [.. columns.Select(Column)]);
        }

        private TextColumn Column(string name)
        {
            var field = Array.IndexOf(names, name);
            if (rows is [var only])
            {
                return TextColumn.OfOne(only[field]);
            }

            var builder = new TextColumnBuilder(rows.Count);
            foreach (var row in rows)
            {
                builder.Add(row[field]);
            }

            return builder.Build();
        }
    }
}
