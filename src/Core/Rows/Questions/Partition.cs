namespace Scorecards.Core.Rows;

/// <summary>
/// A cache of one slice of a table, which answers one question at a time. Nothing is dropped during a question.
/// Between questions the budget may drop anything, and it is then read or derived again.
/// </summary>
internal sealed class Partition(IPartitionSource source, MemoryBudget budget) : IDisposable
{
    /// <summary>Row numbers within a partition fit two bytes.</summary>
    public const int MaxRows = PartitionColumn.MaxRows;

    private const string OriginsSlot = "origins";
    private const int UsualColumns = 16;

    private readonly Lock _gate = new();
    private readonly Holding _held = new();
    private readonly string _prefix = "";
    private int? _rowCount;

    /// <summary>
    /// A view shares the holding of the partition beneath it, and puts its key before each name there.
    /// </summary>
    private Partition(Partition beneath, IView view)
        : this(new ViewSource(beneath, view), MemoryBudget.None)
    {
        _held = beneath._held;
        _prefix = view.Key;
    }

    public IPartitionSource Source => source;

    public long RowsBefore => source.RowsBefore;

    public RowOrigins Origins => Derive(OriginsSlot, version: "", () => source.Read([]).Origins);

    public int RowCount => _rowCount ??= Origins.Count;

    /// <summary>Whether its cells outlived the last question, and so are likely to outlive this one.</summary>
    public bool KeepsCells => _held.CountedCellBytes > 0;

    public PartitionColumn this[string column]
    {
        get
        {
            _held.WereCellsUsed = true;
            if (_held.Cells.TryGetValue(_prefix + column, out var held))
            {
                return held;
            }

            Load([column]);
            return _held.Cells[_prefix + column];
        }
    }

    /// <summary>This partition as a view shows it, for the length of the question that is being answered.</summary>
    public Partition Through(IView view) => new(this, view);

    /// <summary>Gives each row its number in the whole table, which counts from 1 and which no view changes.</summary>
    public Func<int, long> RowNumbers()
    {
        var first = RowsBefore + 1;
        var positions = source is ViewSource ? Origins.Positions : null;
        return row => first + (positions?[row] ?? row);
    }

    public TAnswer Ask<TAnswer>(IQuestion<TAnswer> question)
    {
        lock (_gate)
        {
            budget.Lend(_held);
            try
            {
                return question.Answer(this);
            }
            finally
            {
                budget.TakeBack(_held);
            }
        }
    }

    /// <summary>Brings in, with one read of the slice, those columns that are not held.</summary>
    public void Load(IEnumerable<string> columns)
    {
        var absent = Absent(columns);
        if (absent.Length == 0)
        {
            return;
        }

        var cells = source.Read(absent);
        _held.WereCellsUsed = true;
        _rowCount = cells.Origins.Count;
        _held.Derived.Put(_prefix + OriginsSlot, version: "", cells.Origins);
        _held.Cells.EnsureCapacity(_held.Cells.Count + absent.Length);
        for (var index = 0; index < absent.Length; index++)
        {
            _held.Cells[_prefix + absent[index]] = cells.Columns[index];
        }
    }

    public void Forget(IEnumerable<string> columns)
    {
        _held.WereCellsUsed = true;
        foreach (var column in columns)
        {
            _held.Cells.Remove(_prefix + column);
        }
    }

    /// <summary>
    /// Frees the columns that turned out to be of no use, such as identifiers, and those beneath a view.
    /// </summary>
    public void ForgetAllBut(IEnumerable<string> columns)
    {
        _held.WereCellsUsed = true;
        foreach (var column in _held.Cells.Keys.Except(columns.Select(name => _prefix + name)).ToList())
        {
            _held.Cells.Remove(column);
        }
    }

    public bool Holds(string slot, string version) => _held.Derived.Find(_prefix + slot, version) is not null;

    /// <summary>Makes a value from the cells, or returns the one that was made before.</summary>
    /// <param name="slot">Names the value's role. A new version replaces the slot's old one.</param>
    /// <param name="version">With the slot, it must determine the value, which may be made again at any time.</param>
    /// <param name="derive">
    /// Makes plain data that never changes. All that it refers to counts against the budget.
    /// </param>
    /// <param name="isQuick">Whether making it again adds no reading of the table. If so, it goes first.</param>
    public T Derive<T>(string slot, string version, Func<T> derive, bool isQuick = false)
        where T : class
    {
        if (_held.Derived.Find(_prefix + slot, version) is { } held)
        {
            return (T)held;
        }

        var value = derive();
        _held.Derived.Put(_prefix + slot, version, value, isQuick);
        return value;
    }

    public void Dispose()
    {
        lock (_gate)
        {
            budget.Lend(_held);
            _held.Clear();
            budget.TakeBack(_held);
        }
    }

    /// <summary>Even one applicant is a partition, so this makes no more than it must.</summary>
    private string[] Absent(IEnumerable<string> columns)
    {
        HashSet<string>? absent = null;
        foreach (var name in columns)
        {
            if (!_held.Cells.ContainsKey(_prefix + name))
            {
                absent ??= new HashSet<string>(UsualColumns);
                absent.Add(name);
            }
        }

        return absent is null ? [] : [.. absent];
    }

    private sealed class ViewSource(Partition beneath, IView view) : IPartitionSource
    {
        public long RowsBefore => beneath.RowsBefore;

        public PartitionCells Read(IReadOnlyList<string> columns) => view.Read(beneath, columns);
    }
}
