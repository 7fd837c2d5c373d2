namespace Scorecards.Data;

/// <param name="Standings">For each month, the accounts of each standing. Without a bad definition every open account counts as good.</param>
internal sealed record SampleSummary(long Events, long Accounts, IReadOnlyList<(Month AsOf, long[] Counts)> Standings)
{
    public long Rows => Standings.Sum(month => month.Counts[..(int)Standing.NotYetOpen].Sum());
}

/// <summary>The whole job of `behaviour`: from events in any order to a row for each account and month.</summary>
internal static class BehaviourRun
{
    public static async Task<SampleSummary> RunAsync(TableRequest data, IReadOnlyList<Month> months, BadDefinition? definition, string path, RunLog log, CancellationToken cancellation)
    {
        RowFile.RequireFormat(path);
        var (sorter, seen) = (new AccountSorter(data.NewScratchFile), new Statements(months.MaxBy(month => month.Index)));
        log.Progress("Reading events");
        await foreach (var each in EventFiles.ReadAsync(data, log, cancellation: cancellation))
        {
            sorter.Add(each);
            seen.Add(each);
        }

        if (sorter.Events == 0)
        {
            throw new BadInputException($"{Wording.List(data.Paths)} holds no events. Export them again.");
        }

        seen.Report(definition, log);
        log.Progress($"Deriving characteristics from {Wording.Count(sorter.Events, "event")}");
        var (accounts, counts) = (0L, months.Select(month => (AsOf: month, Counts: new long[Enum.GetValues<Standing>().Length])).ToList());
        string[] further = [.. seen.Fields.Values];
        string[] texts = [.. further, .. definition is null ? Array.Empty<string>() : [Characteristics.Outcome]];
        await RowFile.WriteAsync(
            path,
            [(Characteristics.Account, false), (Characteristics.AsOf, false), .. Characteristics.All.Select(each => (each.Name, true)), .. texts.Select(name => (name, false))],
            sorter.Histories().SelectMany(Rows),
            cancellation);
        return new SampleSummary(sorter.Events, accounts, counts);

        IEnumerable<object?[]> Rows(AccountHistory history)
        {
            accounts++;
            foreach (var (month, tally) in counts)
            {
                var view = new AccountView(history, month);
                var standing = definition?.Judge(history, view, seen.Last) ?? (view.IsOpen ? Standing.Good : view.IsClosed ? Standing.Closed : Standing.NotYetOpen);
                tally[(int)standing]++;
                if (standing < Standing.NotYetOpen)
                {
                    object?[] row = [view.Account, month.ToString(), .. Characteristics.All.Select(each => (object)each.Of(view)), .. further.Select(view.Latest)];
                    yield return definition is null ? row : [.. row, standing.ToString().ToLowerInvariant()];
                }
            }
        }
    }

    /// <summary>What the statements say as a whole.</summary>
    private sealed class Statements(Month lastAsOf)
    {
        private readonly DateOnly _lastDay = lastAsOf.LastDay;
        private long _count;
        private long _withoutDays;

        /// <summary>Each further field under one spelling, whatever the order of the events. One that first appears later would be a leak.</summary>
        public SortedDictionary<string, string> Fields { get; } = new(FurtherField.Names);

        public Month Last { get; private set; }

        public void Add(AccountEvent each)
        {
            if (each.Type != EventType.Statement)
            {
                return;
            }

            (_count, _withoutDays) = (_count + 1, _withoutDays + (double.IsNaN(each.DaysPastDue) ? 1 : 0));
            Last = new Month(Math.Max(Last.Index, Month.Of(each.Date).Index));
            foreach (var (name, _) in each.Date <= _lastDay ? each.Further ?? [] : [])
            {
                if (!Fields.TryGetValue(name, out var held) || string.CompareOrdinal(name, held) < 0)
                {
                    Fields[name] = name;
                    Limits.RefuseColumns("The sample", Fields.Count);
                }
            }
        }

        public void Report(BadDefinition? definition, RunLog log)
        {
            if (Fields.Count > 0)
            {
                log.Note($"Further fields, carried as their latest value: {Wording.List(Fields.Values, 40)}.");
            }

            if (_withoutDays > 0)
            {
                log.Warn($"{_withoutDays:N0} of {Wording.Count(_count, "statement")} give no `daysPastDue`. It is taken as unknown, not as 0.");
            }

            if (lastAsOf + (definition?.OutcomeMonths ?? 0) - Last > 0)
            {
                log.Warn(_count == 0 ? "There is no statement among the events."
                    : $"The last statement is of {Last}, before {(definition is null ? "" : "the end of the outcome window of ")}{lastAsOf}. Check `--as-of`.");
            }
        }
    }
}
