using System.Numerics;
using System.Runtime.CompilerServices;

namespace Scorecards.Core;

/// <summary>Finds the one bin of a cell. Training and scoring share it.</summary>
internal sealed class BinFinder
{
    /// <summary>The code of a word in a numeric column.</summary>
    public const byte Unreadable = byte.MaxValue;

    private readonly CellReader _reader;
    private readonly double[] _edges;
    private readonly byte[] _binOfRange;
    private readonly byte[] _binOfSpecial;
    private readonly Dictionary<string, byte> _binOfLevel = [];
    private readonly byte _missing;
    private readonly byte _unseen;

    public BinFinder(Binning binning)
    {
        _reader = new CellReader(binning.Column);
        _edges = binning.Edges();
        _missing = _unseen = (byte)binning.Unseen;
        var ranges = new List<byte>();
        foreach (var (index, bin) in binning.Bins.Index())
        {
            if (bin.Range is not null)
            {
                ranges.Add((byte)index);
            }

            _missing = bin.Missing ? (byte)index : _missing;
            Array.ForEach(bin.Values ?? [], value => _binOfLevel[TextKey.OfLevel(value)] = (byte)index);
        }

        _binOfRange = ranges.Count > 0 ? [.. ranges] : [_unseen];
        _binOfSpecial = [.. binning.Column.Special.Select(code => _binOfLevel.GetValueOrDefault(TextKey.OfLevel(code), _unseen))];
    }

    public CellReader Reader => _reader;

    public byte Find(ReadOnlySpan<byte> text) => Find(_reader.Read(text));

    /// <summary>For a numeric column, in which NaN is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(ReadOnlySpan<double> numbers, Span<byte> codes)
    {
        var (row, width, codeNumbers) = (0, Vector<double>.Count, numbers.Length < Vector<double>.Count ? [] : _reader.CodeNumbers());
        for (; row <= numbers.Length - width; row += width)
        {
            var block = new Vector<double>(numbers[row..]);
            var (ranges, isMeasured) = (Vector<long>.Zero, Vector.Equals(block, block));
            foreach (var edge in _edges)
            {
                // True is −1.
                ranges -= Vector.GreaterThanOrEqual(block, new Vector<double>(edge));
            }

            foreach (var code in codeNumbers)
            {
                isMeasured = Vector.AndNot(isMeasured, Vector.Equals(block, new Vector<double>(code)));
            }

            for (var i = 0; i < width; i++)
            {
                codes[row + i] = isMeasured[i] != 0 ? _binOfRange[ranges[i]] : One(numbers[row + i]);
            }
        }

        for (; row < numbers.Length; row++)
        {
            codes[row] = One(numbers[row]);
        }

        byte One(double number) => double.IsNaN(number) ? _missing : Find(_reader.OfNumber(number));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public byte Find(Cell cell)
    {
        if (cell.Kind == CellKind.Number)
        {
            var range = 0;
            foreach (var edge in _edges)
            {
                range += cell.Number >= edge ? 1 : 0;
            }

            return _binOfRange[range];
        }

        return cell.Kind switch
        {
            CellKind.Missing => _missing,
            CellKind.Special => _binOfSpecial[cell.Special],
            CellKind.Level => _binOfLevel.GetValueOrDefault(cell.Level!, _unseen),
            _ => Unreadable,
        };
    }
}
