using System.Runtime.CompilerServices;

namespace Scorecards.Core;

/// <summary>
/// Accumulates the lower triangle of A'A over blocks of rows, in register tiles of 4 × 3 columns: the twelve sums and
/// their operands just fit the sixteen registers of AVX2. Row i always adds to lane i mod 8, whatever the vector width.
/// </summary>
internal readonly unsafe struct CrossProducts<T> : IDisposable
    where T : struct, IWidth<T>
{
    private const int TileLength = 4 * 3 * Block.Lanes;

    private readonly int _columns;
    private readonly Scratch _sums;

    public CrossProducts(int columns)
    {
        _columns = columns;
        _sums = new Scratch(Tiles().Count() * TileLength);
    }

    /// <summary>The columns that a block must have room for. Those past the real ones are zero.</summary>
    public static int Padded(int columns) => columns + 5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double* block)
    {
        var sums = _sums.Start;
        for (var i = 0; i < _columns; i += 4)
        {
            for (var j = 0; j < Math.Min(i + 4, _columns); j += 3, sums += TileLength)
            {
                for (var lane = 0; lane < Block.Lanes; lane += T.Count)
                {
                    AddTile(block + (i * Block.Stride) + lane, block + (j * Block.Stride) + lane, sums + lane);
                }
            }
        }
    }

    /// <summary>The lower triangle, row by row.</summary>
    public double[] Total()
    {
        var triangle = new double[_columns * (_columns + 1) / 2];
        var sums = _sums.Start;
        foreach (var (firstRow, firstColumn) in Tiles())
        {
            for (var cell = 0; cell < 12; cell++, sums += Block.Lanes)
            {
                var (i, j) = (firstRow + (cell / 3), firstColumn + (cell % 3));
                if (j <= i && i < _columns)
                {
                    triangle[(i * (i + 1) / 2) + j] = Block.SumLanes(sums);
                }
            }
        }

        return triangle;
    }

    public void Dispose() => _sums.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddTile(double* a, double* b, double* sums)
    {
        const int L = Block.Lanes;
        T s00 = T.Load(sums), s01 = T.Load(sums + L), s02 = T.Load(sums + (2 * L));
        T s10 = T.Load(sums + (3 * L)), s11 = T.Load(sums + (4 * L)), s12 = T.Load(sums + (5 * L));
        T s20 = T.Load(sums + (6 * L)), s21 = T.Load(sums + (7 * L)), s22 = T.Load(sums + (8 * L));
        T s30 = T.Load(sums + (9 * L)), s31 = T.Load(sums + (10 * L)), s32 = T.Load(sums + (11 * L));
        for (var end = a + Block.Rows; a < end; a += L, b += L)
        {
            T b0 = T.Load(b), b1 = T.Load(b + Block.Stride), b2 = T.Load(b + (2 * Block.Stride));
            AddRow(T.Load(a), b0, b1, b2, ref s00, ref s01, ref s02);
            AddRow(T.Load(a + Block.Stride), b0, b1, b2, ref s10, ref s11, ref s12);
            AddRow(T.Load(a + (2 * Block.Stride)), b0, b1, b2, ref s20, ref s21, ref s22);
            AddRow(T.Load(a + (3 * Block.Stride)), b0, b1, b2, ref s30, ref s31, ref s32);
        }

        StoreRow(sums, s00, s01, s02);
        StoreRow(sums + (3 * L), s10, s11, s12);
        StoreRow(sums + (6 * L), s20, s21, s22);
        StoreRow(sums + (9 * L), s30, s31, s32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(T a, T b0, T b1, T b2, ref T sum0, ref T sum1, ref T sum2)
    {
        sum0 = T.MultiplyAdd(a, b0, sum0);
        sum1 = T.MultiplyAdd(a, b1, sum1);
        sum2 = T.MultiplyAdd(a, b2, sum2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreRow(double* sums, T sum0, T sum1, T sum2)
    {
        sum0.Store(sums);
        sum1.Store(sums + Block.Lanes);
        sum2.Store(sums + (2 * Block.Lanes));
    }

    private IEnumerable<(int Row, int Column)> Tiles()
    {
        for (var i = 0; i < _columns; i += 4)
        {
            for (var j = 0; j < Math.Min(i + 4, _columns); j += 3)
            {
                yield return (i, j);
            }
        }
    }
}
