using System.Runtime.InteropServices;

namespace Scorecards.Core.Rows;

/// <summary>
/// What one partition has derived from its cells, with the size and age of each value. Values often share arrays,
/// as a scored sample shares its bin codes, so each object is counted once for as long as any value holds it.
/// </summary>
internal sealed class DerivedValues
{
    /// <summary>About what it takes to keep track of a value, and of each object in it.</summary>
    private const int BookkeepingPerValue = 256;
    private const int BookkeepingPerObject = 64;

    private readonly Dictionary<string, Entry> _entries = [];
    private readonly Dictionary<object, int> _holderCounts = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> _newSlots = [];
    private long _question;

    // A full budget visits every partition after each answer, so these spare it a look at their values.
    private long _oldestUse;
    private bool _mayShrink;

    /// <summary>The size of the values as of the last <see cref="Measure"/>, less those dropped since.</summary>
    public long Bytes { get; private set; }

    /// <summary>Makes every value older by one question.</summary>
    public void BeginQuestion() => _question++;

    /// <summary>
    /// The value in a slot, or null if it is absent or of another version. Finding it counts as a use.
    /// </summary>
    public object? Find(string slot, string version)
    {
        if (!_entries.TryGetValue(slot, out var entry) || entry.Version != version)
        {
            return null;
        }

        entry.LastUse = _question;
        return entry.Value;
    }

    /// <param name="isQuick">Whether making it again adds no reading of the table.</param>
    public void Put(string slot, string version, object value, bool isQuick = false)
    {
        Put(slot, new Entry(version, value, isQuick) { LastUse = _question });
        _mayShrink |= isQuick || value is IPackable;
    }

    /// <summary>
    /// Counts the values that are new. It is left until they are to be kept, which a single pass never does.
    /// </summary>
    public void Measure()
    {
        foreach (var slot in _newSlots)
        {
            if (!_entries.TryGetValue(slot, out var entry) || entry.Objects is not null)
            {
                continue;
            }

            entry.Objects = HeapSize.Objects(new[] { slot, entry.Version, entry.Value });
            Bytes += BookkeepingPerValue;
            foreach (var (held, bytes) in entry.Objects)
            {
                ref var holders = ref CollectionsMarshal.GetValueRefOrAddDefault(_holderCounts, held, out _);
                holders++;
                Bytes += BookkeepingPerObject + (holders == 1 ? bytes : 0);
            }
        }

        _newSlots.Clear();
    }

    /// <summary>Drops the values that none of the last so many questions has used.</summary>
    public void DropUnusedFor(int questions)
    {
        if (_question - _oldestUse < questions)
        {
            return;
        }

        _oldestUse = _question;
        foreach (var (slot, entry) in _entries)
        {
            if (_question - entry.LastUse >= questions)
            {
                Drop(slot);
            }
            else
            {
                _oldestUse = Math.Min(_oldestUse, entry.LastUse);
            }
        }
    }

    /// <summary>Frees what costs no reading of the table: it drops the quick values, and packs others.</summary>
    public void Shrink()
    {
        if (!_mayShrink)
        {
            return;
        }

        _mayShrink = false;
        foreach (var (slot, entry) in _entries.ToList())
        {
            if (entry.IsQuick)
            {
                Drop(slot);
            }
            else if ((entry.Value as IPackable)?.Packed() is { } packed)
            {
                Put(slot, new Entry(entry.Version, packed, isQuick: false) { LastUse = entry.LastUse });
            }
        }

        Measure();
    }

    public void Clear()
    {
        _entries.Clear();
        _newSlots.Clear();
        _holderCounts.Clear();
        Bytes = 0;
    }

    private void Put(string slot, Entry entry)
    {
        Drop(slot);
        _entries[slot] = entry;
        _newSlots.Add(slot);
    }

    private void Drop(string slot)
    {
        if (!_entries.Remove(slot, out var entry) || entry.Objects is null)
        {
            return;
        }

        Bytes -= BookkeepingPerValue;
        foreach (var (held, bytes) in entry.Objects)
        {
            Bytes -= BookkeepingPerObject;
            _holderCounts[held]--;
            if (_holderCounts[held] == 0)
            {
                _holderCounts.Remove(held);
                Bytes -= bytes;
            }
        }
    }

    private sealed class Entry(string version, object value, bool isQuick)
    {
        public string Version => version;

        public object Value => value;

        public bool IsQuick => isQuick;

        /// <summary>The number of the last question that used it.</summary>
        public long LastUse { get; set; }

        /// <summary>The objects that it keeps alive, with their bytes, or null until it is measured.</summary>
        public Dictionary<object, long>? Objects { get; set; }
    }
}
