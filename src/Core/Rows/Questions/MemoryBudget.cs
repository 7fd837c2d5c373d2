namespace Scorecards.Core.Rows;

/// <summary>
/// The memory that a silo's partitions may hold between questions: their cells, and all that they derive from them.
/// </summary>
/// <remarks>
/// A job asks its partitions in the same order again and again. Dropping what was used least recently would therefore
/// always drop what is needed next. Here a partition never takes what another is using on every pass, so those that
/// fit stay, and only the rest are read again. <see cref="MakeRoom"/> gives the order in which things go.
/// </remarks>
internal sealed class MemoryBudget(long limitBytes)
{
    private const long Gibibyte = 1L << 30;

    /// <summary>A value that this many questions have not used belongs to a stage that is over.</summary>
    private const int QuestionsUntilStale = 32;

    /// <summary>A value that this many questions have not used is no part of the loop that is running.</summary>
    private const int QuestionsUntilResting = 4;

    private readonly Lock _gate = new();

    /// <summary>The partitions that hold something and are not answering a question.</summary>
    private readonly HashSet<Holding> _waiting = [];
    private long _clock;
    private long _usedBytes;
    private long _cellBytes;

    /// <summary>Keeps nothing. It serves a single pass, such as scoring, which never looks at a cell twice.</summary>
    public static MemoryBudget None { get; } = new(0);

    public long LimitBytes => limitBytes;

    /// <summary>
    /// Cells arrive first, and get only a part of the budget so that the codes made from them find room.
    /// </summary>
    public long CellLimitBytes { get; private init; } = limitBytes / 2;

    /// <summary>Past this or the limit, holdings are shrunk. That costs a little time, but no reading.</summary>
    public long EasyLimitBytes { get; private init; } = long.MaxValue;

    public long UsedBytes
    {
        get
        {
            lock (_gate)
            {
                return _usedBytes;
            }
        }
    }

    /// <summary>The most that was ever held between questions.</summary>
    public long PeakBytes { get; private set; }

    /// <summary>This is told what is held, after each partition's answer.</summary>
    public Action<long>? Watcher { get; set; }

    public static MemoryBudget ForThisMachine() => ForMemory(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>
    /// Half of a process's memory up to 2 GiB, or a quarter if that is more. Cells get at most 1 GiB, because they save
    /// only a few readings of the table, whereas the codes save one on every pass. More than 2 GiB is taken only where
    /// shrinking is not enough.
    /// </summary>
    public static MemoryBudget ForMemory(long availableBytes)
    {
        var limit = Math.Max(Math.Min(availableBytes / 2, 2 * Gibibyte), availableBytes / 4);
        return new MemoryBudget(limit)
        {
            CellLimitBytes = Math.Min(limit / 2, Gibibyte),
            EasyLimitBytes = 2 * Gibibyte,
        };
    }

    /// <summary>
    /// Leaves a holding to its partition for one question. It stays counted, but nothing is taken from it.
    /// </summary>
    public void Lend(Holding holding)
    {
        if (limitBytes == 0)
        {
            return;
        }

        lock (_gate)
        {
            _waiting.Remove(holding);
            _clock++;
            holding.BeginQuestion(_clock);
        }
    }

    /// <summary>
    /// Counts what a partition holds after a question, and drops what does not fit, from it or from others.
    /// </summary>
    public void TakeBack(Holding holding)
    {
        if (limitBytes == 0)
        {
            holding.Clear();
            return;
        }

        holding.MeasureCells();
        holding.Derived.Measure();
        lock (_gate)
        {
            _waiting.Add(holding);
            Recount(holding);
            MakeRoom(holding);
            PeakBytes = Math.Max(PeakBytes, _usedBytes);
        }

        Watcher?.Invoke(UsedBytes);
    }

    private bool IsOverLimit() => _usedBytes > limitBytes;

    private bool IsCrowded() => _usedBytes > Math.Min(limitBytes, EasyLimitBytes);

    private bool HasTooManyCells() => _cellBytes > CellLimitBytes;

    private void MakeRoom(Holding asked)
    {
        if (!IsCrowded() && !HasTooManyCells())
        {
            return;
        }

        // The partition that was asked last will be the last to be asked again, so it is the first to give way.
        Holding[] all = [.. _waiting.OrderByDescending(each => each.LastAsked)];
        Holding[] idle = [.. all.Where(each => each.IsIdleBeside(asked)).Reverse()];

        // New cells displace only those of idle jobs.
        DropWhile(HasTooManyCells, idle, each => each.Cells.Clear());
        DropWhile(HasTooManyCells, [asked], each => each.Cells.Clear());

        DropWhile(IsOverLimit, idle, each => each.Clear());
        DropWhile(IsOverLimit, all, each => each.Derived.DropUnusedFor(QuestionsUntilStale));
        DropWhile(IsCrowded, all, each => each.Derived.Shrink());

        // A partition's cells go together, since reading one column of a slice costs almost as much as reading all.
        DropWhile(IsOverLimit, all, each => each.Cells.Clear());
        DropWhile(IsOverLimit, all, each => each.Derived.DropUnusedFor(QuestionsUntilResting));

        // All that remains is in use, so this partition does without.
        DropWhile(IsOverLimit, [asked], each => each.Clear());
    }

    private void DropWhile(Func<bool> lacksRoom, Holding[] holdings, Action<Holding> drop)
    {
        foreach (var holding in holdings.TakeWhile(_ => lacksRoom()))
        {
            drop(holding);
            Recount(holding);
        }
    }

    private void Recount(Holding holding)
    {
        var cellBytes = holding.Cells.Count == 0 ? 0 : holding.CellBytes;
        var bytes = cellBytes + holding.Derived.Bytes;
        _cellBytes += cellBytes - holding.CountedCellBytes;
        _usedBytes += bytes - holding.CountedBytes;
        holding.CountedCellBytes = cellBytes;
        holding.CountedBytes = bytes;
        if (bytes == 0)
        {
            _waiting.Remove(holding);
        }
    }
}
