using System.Runtime.CompilerServices;

namespace Scorecards.Core;

/// <summary>One pass of IRLS over a partition: the log-likelihood, X'(y − p) and X'VX. Column 0 is the intercept.</summary>
internal sealed unsafe class IrlsKernel<T> : IDisposable
    where T : struct, IWidth<T>
{
    private const int TableLength = 256 + Block.Lanes;
    private const int LogitRow = 0, BadRow = 1, WeightRow = 2, ResidualRow = 3, RootRow = 4, LogLikelihoodRow = 5;

    private readonly CodedColumn[] _columns;
    private readonly SampleRows _sample;
    private readonly double[] _beta;
    private readonly Scratch _tables;
    private readonly Scratch _block;
    private readonly Scratch _work = new(6 * Block.Stride);
    private readonly Scratch _gradient;
    private readonly CrossProducts<T> _information;

    private IrlsKernel(CodedColumn[] columns, SampleRows sample, double[] beta)
    {
        (_columns, _sample, _beta) = (columns, sample, beta);
        _block = new Scratch(CrossProducts<T>.Padded(beta.Length) * Block.Stride);
        _gradient = new Scratch(beta.Length * Block.Lanes);
        _information = new CrossProducts<T>(beta.Length);

        // Table 0 turns the outcome's byte into a double.
        _tables = new Scratch(beta.Length * TableLength);
        _tables.Start[1] = 1;
        for (var j = 0; j < columns.Length; j++)
        {
            columns[j].Values.CopyTo(new Span<double>(_tables.Start + ((j + 1) * TableLength), TableLength));
        }
    }

    public static LikelihoodSums Run(CodedColumn[] columns, SampleRows sample, double[] beta, bool withInformation = true)
    {
        using var kernel = new IrlsKernel<T>(columns, sample, beta);
        for (var first = 0; first < sample.Count; first += Block.Rows)
        {
            kernel.Expand(first, Math.Min(Block.Rows, sample.Count - first));
            kernel.Predict();
            kernel.AddGradientAndScale(withInformation);
            if (withInformation)
            {
                kernel._information.Add(kernel._block.Start);
            }
        }

        double[] gradient = [.. Enumerable.Range(0, beta.Length).Select(j => Block.SumLanes(kernel._gradient.Start + (j * Block.Lanes)))];
        return new LikelihoodSums(Block.SumLanes(kernel.Work(LogLikelihoodRow)), gradient, withInformation ? kernel._information.Total() : []);
    }

    public void Dispose()
    {
        _tables.Dispose();
        _block.Dispose();
        _work.Dispose();
        _gradient.Dispose();
        _information.Dispose();
    }

    /// <summary>Looks up a block of codes, and adds the values times the coefficient to the logits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ExpandColumn(ReadOnlySpan<byte> codes, double* table, int entries, double coefficient, double* values, double* logits)
    {
        var slope = T.All(coefficient);
        fixed (byte* code = codes.Length == Block.Rows ? codes : Pad(codes))
        {
            for (nint i = 0; i < Block.Rows; i += T.Count)
            {
                var x = T.LookUp(table, entries, code + i);
                x.Store(values + i);
                T.MultiplyAdd(x, slope, T.Load(logits + i)).Store(logits + i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void CopyColumn(ReadOnlySpan<double> numbers, double coefficient, double* values, double* logits)
    {
        numbers.CopyTo(new Span<double>(values, Block.Rows));
        new Span<double>(values + numbers.Length, Block.Rows - numbers.Length).Clear();
        for (nint i = 0; i < Block.Rows; i += T.Count)
        {
            T.MultiplyAdd(T.Load(values + i), T.All(coefficient), T.Load(logits + i)).Store(logits + i);
        }
    }

    private static byte[] Pad(ReadOnlySpan<byte> codes) => [.. codes, .. new byte[Block.Rows - codes.Length]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Work(int row) => _work.Start + (row * Block.Stride);

    /// <summary>Rows past the end of the sample weigh nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int first, int count)
    {
        double* logits = Work(LogitRow), weights = Work(WeightRow);
        for (var i = 0; i < Block.Rows; i += T.Count)
        {
            T.All(_beta[0]).Store(logits + i);
            T.All(1).Store(weights + i);
            T.All(1).Store(_block.Start + i);
        }

        _sample.Weights?.AsSpan(first, count).CopyTo(new Span<double>(weights, count));
        new Span<double>(weights + count, Block.Rows - count).Clear();
        ExpandColumn(_sample.Bad.AsSpan(first, count), _tables.Start, 2, 0, Work(BadRow), logits);
        for (var j = 1; j < _beta.Length; j++)
        {
            var (codes, values, numbers) = _columns[j - 1];
            if (numbers is not null)
            {
                CopyColumn(numbers.AsSpan(first, count), _beta[j], _block.Start + (j * Block.Stride), logits);
                continue;
            }

            ExpandColumn(codes.AsSpan(first, count), _tables.Start + (j * TableLength), values.Length, _beta[j], _block.Start + (j * Block.Stride), logits);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict()
    {
        double* logits = Work(LogitRow), bad = Work(BadRow), weights = Work(WeightRow), residuals = Work(ResidualRow), roots = Work(RootRow), sums = Work(LogLikelihoodRow);

        // In two loops, each short enough for the processor to overlap its rounds. The odds wait where the roots will go.
        for (nint i = 0; i < Block.Rows; i += T.Count)
        {
            Bernoulli.LesserOdds(T.Load(logits + i)).Store(roots + i);
        }

        for (nint i = 0; i < Block.Rows; i += T.Count)
        {
            var (logLikelihood, residual, root) = Bernoulli.At(T.Load(logits + i), T.Load(roots + i), T.Load(bad + i), T.Load(weights + i));
            residual.Store(residuals + i);
            root.Store(roots + i);
            (T.Load(sums + (i & (Block.Lanes - 1))) + logLikelihood).Store(sums + (i & (Block.Lanes - 1)));
        }
    }

    /// <summary>Adds X'(y − p), then scales each row by √(w p (1 − p)), which makes X'VX a plain cross product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGradientAndScale(bool scale)
    {
        const int Half = Block.Rows / 2;
        double* residuals = Work(ResidualRow), roots = Work(RootRow);
        for (var j = 0; j < _beta.Length; j++)
        {
            double* values = _block.Start + (j * Block.Stride), gradient = _gradient.Start + (j * Block.Lanes);
            for (nint lane = 0; lane < Block.Lanes; lane += T.Count)
            {
                // Two sums, so that neither waits for its own last multiply-add.
                T early = T.All(0), late = T.All(0);
                for (var i = lane; i < Half; i += Block.Lanes)
                {
                    T first = T.Load(values + i), second = T.Load(values + Half + i);
                    early = T.MultiplyAdd(first, T.Load(residuals + i), early);
                    late = T.MultiplyAdd(second, T.Load(residuals + Half + i), late);
                    if (scale)
                    {
                        (first * T.Load(roots + i)).Store(values + i);
                        (second * T.Load(roots + Half + i)).Store(values + Half + i);
                    }
                }

                (T.Load(gradient + lane) + (early + late)).Store(gradient + lane);
            }
        }
    }
}
