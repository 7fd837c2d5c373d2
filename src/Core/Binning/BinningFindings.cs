using Scorecards.Core.Basics;
using Scorecards.Core.Specs;

namespace Scorecards.Core.Binning;

/// <summary>Says where bins are not what the spec would lead the user to expect.</summary>
internal static class BinningFindings
{
    public static void Report(WoeTable table, Histogram histogram, ColumnSpec spec, RunLog log)
    {
        // Where the points are given, a bin's WOE plays no part in them.
        if (spec.Points is null)
        {
            ReportNeutralBins(table, spec, log);
        }

        ReportUnknownNeutrals(table, spec, log);
        if (spec.Groups is { } groups)
        {
            ReportGroups(table, histogram, groups, log);
        }

        ReportGuardedLevels(table, histogram, log);
        OrderedLevels.Report(table, histogram, spec, log);
        ReportBrokenTrend(table, spec, log);
    }

    public static void ReportUnusedCodes(
        string[] sharedCodes,
        IReadOnlyList<WoeTable> tables,
        BinningRules rules,
        RunLog log
    )
    {
        var fate = rules.BinsAbsentCodes ? "its bins are neutral (WOE 0)" : "it follows the rule under `unseen`";
        var met = tables
            .SelectMany(table => table.Binning.Bins.Where((_, i) => table.Counts[i].Rows > 0))
            .SelectMany(bin => bin.Values ?? []);
        foreach (var code in LevelsExcept(sharedCodes, met))
        {
            log.Warn($"The special code {Wording.Quote(code)} occurs in no development row, so {fate}.");
        }
    }

    private static void ReportNeutralBins(WoeTable table, ColumnSpec spec, RunLog log)
    {
        foreach (var (bin, count, isNeutral) in table.Binning.Bins.Zip(table.Counts, table.Neutral))
        {
            // An empty bin for a special code of all columns is reported once, if no column has the code.
            var isSharedCode =
                bin is { Range: null, Values: [var code] }
                && table.Binning.Column.Special.Contains(code)
                && !spec.Special.Contains(code);
            var isOnlyRange = bin.Range is [null, null];
            if (count.Rows == 0 && !isSharedCode && !isOnlyRange)
            {
                log.Warn(
                    $"{Column(table)}: no development row is {Wording.Quote(bin.Label())}, "
                        + "so that bin is neutral (WOE 0)."
                );
            }
            else if (isNeutral && count.Rows > 0)
            {
                var cause = WoeTable.IsNamed(bin, spec.Neutral)
                    ? "is listed under `neutral`, so it"
                    : $"has only {Wording.Count(count.Rows, "row")} and";
                log.Note($"{Column(table)}: the bin {Wording.Quote(bin.Label())} {cause} is neutral (WOE 0).");
            }
        }
    }

    private static void ReportUnknownNeutrals(WoeTable table, ColumnSpec spec, RunLog log)
    {
        var bins = table.Binning.Bins;
        foreach (var name in spec.Neutral.Where(name => !bins.Any(bin => WoeTable.IsNamed(bin, [name]))))
        {
            var suggestion = Wording.Suggest(name, [.. bins.Select(ColumnSpec.NameOf)]);
            log.Warn($"{Column(table)}: `neutral` lists {Wording.Quote(name)}, which is no bin. {suggestion}");
        }
    }

    private static void ReportGroups(WoeTable table, Histogram histogram, string[][] groups, RunLog log)
    {
        string[] given = [.. groups.SelectMany(group => group)];
        string[] met = [.. histogram.Levels().Select(level => level.Level)];
        var unlisted = LevelsExcept(met, given);
        if (unlisted.Count > 0)
        {
            log.Warn($"{Column(table)}: `groups` does not list {Wording.List(unlisted)}; they share one further bin.");
        }

        foreach (var level in LevelsExcept(given, met))
        {
            log.Warn(
                $"{Column(table)}: no development row has the level {Wording.Quote(level)} that `groups` lists. "
                    + Wording.Suggest(level, met)
            );
        }
    }

    /// <summary>Many exports, ours too, put an apostrophe before a text that a spreadsheet would run.</summary>
    private static void ReportGuardedLevels(WoeTable table, Histogram histogram, RunLog log)
    {
        var guarded = histogram.Spellings.Keys.Where(level => level is ['\'', '=' or '+' or '-' or '@', ..]).ToList();
        if (guarded.Count > 0)
        {
            log.Warn(
                $"{Column(table)} has {Wording.List(guarded.Order(StringComparer.Ordinal))}. If the apostrophe was "
                    + "added for spreadsheets, no applicant will match it. Export the data without it, as "
                    + "`decisions sample --verbatim` does."
            );
        }
    }

    private static void ReportBrokenTrend(WoeTable table, ColumnSpec spec, RunLog log)
    {
        if (spec is not { GivesBins: true, Trend: { } wanted } || wanted is Trend.Auto or Trend.None)
        {
            return;
        }

        // A peak or a valley may turn at its very end, so a bad rate that only rises or falls meets either.
        var observed = table.ObservedTrend();
        var turnsAtEnd = wanted is Trend.Peak or Trend.Valley && observed is Trend.Ascending or Trend.Descending;
        if (observed is not null && observed != wanted && !turnsAtEnd)
        {
            var shape = wanted.ToString().ToLowerInvariant();
            var bins = spec.Edges is null ? "groups" : "edges";
            log.Warn($"{Column(table)}: the given {bins} are kept, though the bad rate over them is not {shape}.");
        }
    }

    private static List<string> LevelsExcept(IEnumerable<string> levels, IEnumerable<string> others) =>
        [.. levels.ExceptBy(others.Select(TextKey.OfLevel), TextKey.OfLevel)];

    private static string Column(WoeTable table) => $"Column {Wording.Quote(table.Name)}";
}
