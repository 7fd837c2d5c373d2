namespace Scorecards.Core;

/// <summary>Finds the segments in a development sample.</summary>
internal static class Routing
{
    public static async Task<WoeTable> FindAsync(IPortfolio portfolio, TableSchema table, ColumnPlan plan, Spec spec, CancellationToken cancellation)
    {
        var (name, given) = (spec.Segments!.Column, spec.Segments.Bins);
        var reading = given.Edges is null
            ? ColumnReading.Levels(name, spec.For(name).Missing)
            : Array.Find(plan.Candidates, column => column is { Type: ColumnType.Numeric } && column.Name == name)
                ?? throw new BadInputException($"`segments` has `edges`, but column {Wording.Quote(name)} does not hold numbers. Give `groups` instead.");
        var histogram = (await portfolio.AskAsync(new CountHistograms(plan.Development, [reading]), cancellation))[0];
        given = given with { EachLevel = given is { Edges: null, Groups: null } };
        if (given.EachLevel && histogram.Levels().Length is > SegmentSpec.Most and var values)
        {
            throw new BadInputException($"{table.Name}: column {Wording.Quote(name)} has {values:N0} values, and the limit is {SegmentSpec.Most} segments.\nGive `edges` or `groups` under `segments`.");
        }

        // A code that never occurs can have no card. It counts as missing, so that it cannot pass for a measurement.
        string[] absent = [.. reading.Special.Where((code, i) => histogram.Special[i].Rows == 0 && !given.Place.Keys.Any(placed => TextKey.OfLevel(placed) == TextKey.OfLevel(code)))];
        if (absent.Length > 0)
        {
            histogram = histogram with { Special = [.. histogram.Special.Where((_, i) => !absent.Contains(reading.Special[i]))] };
            reading = reading with { Special = [.. reading.Special.Except(absent)], Missing = [.. reading.Missing ?? CellReader.UsualMissing, .. absent] };
        }

        var router = BinSearch.Find(reading, histogram, given, spec.Binning);
        return router.Bins.Length is >= 2 and <= SegmentSpec.Most
            ? WoeTable.Weigh(router, (await portfolio.AskAsync(new CountBins(plan.Development, [router]), cancellation))[0], given)
            : throw new BadInputException($"{table.Name}: column {Wording.Quote(name)} gives {Wording.Count(router.Bins.Length, "segment")}, and there must be 2 to {SegmentSpec.Most}.\nChange `segments` in the spec.");
    }

    /// <summary>The spec and the plan within one segment. The cut-off and grades belong to the whole.</summary>
    public static (Spec Spec, ColumnPlan Plan) Within(int segment, Binning router, TableSchema table, ColumnPlan plan, Spec spec)
    {
        var rows = new SegmentRows(router, segment, TakesUnseen: spec.Segments!.Unseen is { } unseen && router.IndexOf(unseen, "unseen") == segment);
        var own = spec.Segments.Characteristics.Where(pair => router.IndexOf(pair.Key, "characteristics") == segment).SelectMany(pair => pair.Value);
        spec = (spec with
        {
            Segments = null,
            Validation = new ValidationSpec(),
            Characteristics = own.Concat(spec.Characteristics).DistinctBy(pair => TextKey.OfName(pair.Key)).ToDictionary(),
        }).BoundTo(table);
        if (ColumnPlan.BorrowedColumns(spec).Except(plan.Considered).FirstOrDefault() is { } unread)
        {
            throw new BadInputException($"a cross reads {Wording.Quote(unread)}, which is not among the columns considered.\nPut the cross under the spec's own `characteristics`.");
        }

        if (Array.Find(plan.Candidates, column => (spec.For(column.Name).ImpliedType ?? column.Type) != column.Type) is { } torn)
        {
            throw new BadInputException($"column {Wording.Quote(torn.Name)} has bins of another kind than its type.\nGive it one `type` for all segments, under the spec's own `characteristics`.");
        }

        var isSpent = router.Bins[segment] is { Range: null, Values: null or [_] } || Array.Exists(plan.Candidates, column => column.Name == router.Name && column.Type != router.Column.Type);
        var leftOut = isSpent ? new Dictionary<string, string>(plan.LeftOut) { [router.Name] = "it defines the segment" } : plan.LeftOut;
        return (spec, plan with
        {
            Development = plan.Development with { Segment = rows },
            Considered = [.. plan.Considered.Union(spec.CrossNames())],
            Candidates = [.. plan.Candidates.Where(column => !isSpent || column.Name != router.Name).Select(column => column with { Special = spec.SpecialOf(column.Name) })],
            LeftOut = leftOut,
        });
    }
}
