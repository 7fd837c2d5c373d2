namespace Scorecards.Core;

/// <summary>The role of every column in a table, settled from a survey of all its rows.</summary>
/// <param name="Considered">Every column that might have been a characteristic, in the table's order.</param>
/// <param name="Candidates">Those to be binned.</param>
/// <param name="LeftOut">The others, with the reason.</param>
internal sealed record ColumnPlan(
    Sample Development, string[] Considered, ColumnReading[] Candidates, Dictionary<string, string> LeftOut, Dictionary<string, ColumnSurvey> Surveys)
{
    public const int MostLevels = 10_000;

    /// <param name="spec">Bound to the table.</param>
    public static async Task<ColumnPlan> MakeAsync(IPortfolio portfolio, TableSchema table, Spec spec, RunLog log, CancellationToken cancellation)
    {
        var offered = ConsideredColumns(table, spec);
        string[] considered = [.. table.Columns.Intersect(offered.Concat(BorrowedColumns(spec)))];
        string[] surveyed = [.. considered.Except(spec.Protected).Union(new[] { spec.Weight, spec.Holdout.Column, spec.Rejects?.WeightColumn }.OfType<string>())];

        // Where the target itself marks the rejects, their value is neither good nor bad.
        var rejectValues = spec.Rejects is { } marked && marked.Column == spec.Target ? marked.Values : [];
        var target = new Target(spec.Target!, spec.Bad, spec.Good, [.. spec.Indeterminate, .. rejectValues], spec.For(spec.Target!).Missing);
        var survey = new SurveyColumns([.. surveyed.Select(name => Provisional(name, spec))], RefuseFaults: true, [.. new[] { spec.Target, spec.Id }.OfType<string>()]);
        var (surveyList, values) = await portfolio.AskAsync(new Both<ColumnSurvey[], Dictionary<string, Sighting>>(survey, new CountValues(target.Column)), cancellation);
        var surveys = surveyList.ToDictionary(each => each.Name);
        target = TargetResolution.Resolve(target, values, table.Name, log);

        Array.ForEach([.. considered.Except(spec.Protected)], name => Units.WarnOfUnknown(surveys[name], spec.For(name), log));
        var leftOut = considered.Select(name => (name, Reason: spec.Protected.Contains(name) ? "protected: it can never enter the model" : Unusable(surveys[name], spec))).Where(each => each.Reason is not null).ToDictionary(each => each.name, each => each.Reason!);
        string[] usable = [.. considered.Except(leftOut.Keys)];
        var types = usable.ToDictionary(name => name, name => spec.For(name).ImpliedType ?? ColumnTyping.Infer(surveys[name], log));
        ColumnSurvey[] numeric = [.. usable.Where(name => types[name] == ColumnType.Numeric).Append(spec.Weight).Append(spec.Rejects?.WeightColumn).OfType<string>().Distinct().Select(name => surveys[name])];
        var conventions = new NumberConventions(table, numeric, spec.Input.Decimal);
        var marks = numeric.ToDictionary(column => column.Name, column => spec.For(column.Name).Decimal ?? conventions.MarkOf(column, log));
        foreach (var column in numeric.Where(column => usable.Contains(column.Name)))
        {
            NumberConventions.RefuseUnreadable(column, marks[column.Name]);
            Units.RefuseMixed(column);
            Units.Report(column.Name, Units.Commonest(column), log);
        }

        ReadingNotes.MissingSpellings(usable.Select(name => surveys[name]), log);
        ReadingNotes.DecimalMarks(numeric.Select(column => (column, marks[column.Name])), log);
        var rejects = spec.Rejects is { } rules ? new Rejects(MarkerOf(rules, table), rules.Weight, WeightIn(rules.WeightColumn)) : null;
        var sample = new Sample(target, WeightIn(spec.Weight), HoldoutOf(spec, surveys), SamplePart.Development, spec.Holdout is { Share: > 0, Column: not null } ? [LaterRows(spec, surveys)] : null, Rejects: rejects);
        foreach (var name in usable.Except(offered))
        {
            leftOut[name] = "not offered: it is read only for a cross or for segments";
        }

        return new ColumnPlan(
            await SampleDesign.SettleAsync(portfolio, sample, spec, log, cancellation),
            [.. considered, .. spec.CrossNames().Except(spec.Exclude)],
            [.. usable.Select(name => Provisional(name, spec) with { Type = types[name], Decimal = marks.GetValueOrDefault(name), Unit = marks.ContainsKey(name) ? Units.Commonest(surveys[name]) : null })],
            leftOut,
            surveys);

        ColumnReading? WeightIn(string? name) => name is null ? null : Provisional(name, spec) with { Special = [], Decimal = marks[name], Unit = Units.Commonest(surveys[name]) };
    }

    private static IRejectMarker MarkerOf(RejectSpec rules, TableSchema table) =>
        rules.Column is { } column ? new RejectsMarked(column, rules.Values)
        : table.RejectsFrom is { } accepts ? new RejectsAfter(accepts)
        : throw new BadInputException("`rejects` in the spec needs a file as `data`, or a `column` and the `value` in it that marks a reject.");

    private static string[] ConsideredColumns(TableSchema table, Spec spec)
    {
        var roles = new (string? Column, string Role)[] { (spec.Target, "the target"), (spec.Id, "the id"), (spec.Weight, "the weight") }.Where(each => each.Column is not null).ToList();
        var uses = roles.Concat((spec.Include ?? []).Union(spec.Selection.Force).Select(column => (Column: (string?)column, Role: "a characteristic")));
        if (uses.GroupBy(use => use.Column).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new BadInputException($"Column {Wording.Quote(clash.Key!)} is both {string.Join(" and ", clash.Select(use => use.Role))}. Give it one role.");
        }

        if (spec.Selection.Force.Intersect(spec.Exclude.Concat(spec.Protected)).FirstOrDefault() is { } torn)
        {
            throw new BadInputException($"Column {Wording.Quote(torn)} is under both `force` and `{(spec.Exclude.Contains(torn) ? "exclude" : "protected")}`. Keep it in one.");
        }

        var wanted = (spec.Include ?? table.Columns.Where(column => column != spec.Holdout.Column && column != spec.Rejects?.Column && column != spec.Rejects?.WeightColumn)).Union(spec.Selection.Force);
        return [.. table.Columns.Intersect(wanted).Except(spec.Exclude).Except(roles.Select(each => each.Column!))];
    }

    /// <summary>The columns that crosses and ranges of segments read, whether or not they are characteristics themselves.</summary>
    public static IEnumerable<string> BorrowedColumns(Spec spec)
    {
        var axes = spec.CrossNames().Except(spec.Exclude).SelectMany(name => spec.For(name).Cross!).Select(axis => axis.Column).ToList();
        if (spec.AgeRule is { } age && (axes.Contains(age) || spec.Segments?.Column == age))
        {
            throw new BadInputException($"`ageRule` cannot be kept while {Wording.Quote(age)} is crossed or defines segments, since age would then move other points too. Use it as a characteristic alone.");
        }

        return axes.Append(spec.Segments?.Column).Intersect([.. spec.Protected, spec.Target, spec.Id, spec.Weight]).OfType<string>().FirstOrDefault() is { } barred
            ? throw new BadInputException($"Column {Wording.Quote(barred)} is {(spec.Protected.Contains(barred) ? "protected" : "the target, id or weight")}, so it cannot be crossed or define segments. Choose another.")
            : spec.Segments?.Bins.Edges is null ? axes : axes.Append(spec.Segments.Column);
    }

    private static ColumnReading Provisional(string name, Spec spec) => new(
        name,
        ColumnType.Numeric,
        DecimalMark.Point,
        name == spec.Weight ? [] : spec.SpecialOf(name),
        spec.For(name).Missing);

    /// <summary>Why a column is not even binned. What the user says of a column outranks these guesses.</summary>
    private static string? Unusable(ColumnSurvey column, Spec spec)
    {
        var type = spec.For(column.Name).ImpliedType;
        var isAskedFor = type is not null || spec.Selection.Force.Contains(column.Name);
        var levels = type == ColumnType.Categorical ? column.DistinctValues() : type is null ? column.DistinctWords.Estimate() : 0;
        return column.ValueRows() + column.Rows(Clue.Special) == 0 ? "constant: it has no values"
            : type is null && DateConventions.HoldsDates(column) ? "date: a card must outlive its dates, so derive a duration from it"
            : !isAskedFor && spec.Screening is not null && ColumnTyping.IsIdentifier(column) ? "identifier: nearly every row has a value of its own"
            : levels <= MostLevels ? null
            : !isAskedFor ? $"too many levels: the limit is {MostLevels:N0}"
            : throw new BadInputException($"Column {Wording.Quote(column.Name)} has about {levels:N0} levels, and the limit is {MostLevels:N0}.\nGroup them first, or exclude it.");
    }

    private static IHoldout HoldoutOf(Spec spec, Dictionary<string, ColumnSurvey> surveys) => spec.Holdout switch
    {
        { Share: 0, Column: not null } => LaterRows(spec, surveys),
        { Share: 0 } => RandomHoldout.None,
        _ => new RandomHoldout(spec.Holdout.Share, spec.Seed, spec.Id),
    };

    private static DateHoldout LaterRows(Spec spec, Dictionary<string, ColumnSurvey> surveys) =>
        new(spec.Holdout.Column!, spec.Holdout.From!.Value, DateConventions.OrderOf(surveys[spec.Holdout.Column!], spec.Input.Dates));
}
