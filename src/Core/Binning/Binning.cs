using System.Runtime.CompilerServices;

namespace Scorecards.Core;

/// <summary>A column and its bins. A row's code is the index of its bin, or <see cref="Unseen"/>.</summary>
/// <param name="Axes">Of a crossed characteristic, whose levels are the cells of their <see cref="Grid"/>.</param>
[GenerateSerializer, Immutable, Alias("binning")]
internal sealed record Binning(ColumnReading Column, Bin[] Bins, Binning[]? Axes = null)
{
    /// <summary>A code is one byte, with room for <see cref="Unseen"/> and <see cref="BinFinder.Unreadable"/>.</summary>
    public const int MostBins = 250;

    private static readonly ConditionalWeakTable<Binning, string> Signatures = [];

    public string Name => Column.Name;

    /// <summary>The code of a level, or a missing value, for which there is no bin.</summary>
    public int Unseen => Bins.Length;

    /// <summary>The columns of the table that it reads.</summary>
    public IEnumerable<ColumnReading> Inputs() => Axes?.Select(axis => axis.Column) ?? [Column];

    /// <summary>Equal for equal binnings, in any process.</summary>
    public string Signature() => Signatures.GetValue(this, Sign);

    public double[] Edges() => [.. Bins.Select(bin => bin.Range?[0]).OfType<double>()];

    /// <summary>Whether a bin holds a range or levels, and not only missing values or special codes.</summary>
    public bool IsOrdinary(int bin) => Bins[bin].Range is not null || (Bins[bin].Values ?? []).Except(Column.Special).Any();

    /// <summary>The bin that a spec means by a value in it, the label of its range, or "missing".</summary>
    /// <param name="key">The spec's key, for the message.</param>
    public int IndexOf(string name, string key)
    {
        var finder = new BinFinder(this with { Column = Column with { Decimal = DecimalMark.Point, Unit = null } });
        var found = finder.Find(finder.Reader.Read(name));
        var index = found < Unseen ? found : Array.FindIndex(Bins, bin => bin.Range is not null && new Bin { Range = bin.Range }.Label() == name
            || (bin.Missing && TextKey.OfName(name) is Placement.Missing or "(missing)"));
        return index >= 0 ? index : throw new BadInputException(
            $"Column {Wording.Quote(Name)}: `{key}` names {Wording.Quote(name)}, which is in no bin. {Wording.Suggest(name, [.. Bins.Select(ColumnSpec.NameOf)])}");
    }

    /// <summary>The codes of a sample's rows under each binning. A partition keeps them, at one byte a cell.</summary>
    public static byte[][] Codes(Partition rows, Sample sample, IReadOnlyList<Binning> binnings)
    {
        var sampleSignature = PortableHash.Of(sample.Signature());
        var wanted = binnings.Select(binning => (Binning: binning, Version: $"{sampleSignature}/{binning.Signature()}")).ToList();
        var stale = wanted.Where(each => !rows.Holds(Slot(each.Binning, sample), each.Version)).SelectMany(each => each.Binning.Inputs()).Select(column => column.Name).ToList();
        rows.Load(sample.IsHeldBy(rows) ? stale : [.. stale, .. sample.Columns()]);
        var selected = sample.In(rows).Rows;
        return [.. wanted.Select(each => rows.Derive(Slot(each.Binning, sample), each.Version, () => each.Binning.Code(rows, selected)))];
    }

    private static string Slot(Binning binning, Sample sample) => $"codes/{sample.Part}/{binning.Name}";

    private static string Sign(Binning binning)
    {
        var bins = binning.Bins.Select(bin => $"{bin.Range?[0]:R}/{bin.Range?[1]:R}/{bin.Missing}/{string.Join('\u001F', bin.Values ?? [])}");
        return PortableHash.Of(binning.Column.Signature() + string.Join('\u001E', bins.Concat(binning.Axes?.Select(axis => axis.Signature()) ?? []))).ToString("x", null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte[] Code(Partition rows, ushort[] selected)
    {
        if (Axes is [var first, var second])
        {
            var grid = Grid.BinOfCodes(this);
            return [.. first.Code(rows, selected).Zip(second.Code(rows, selected), (i, j) => grid[i, j])];
        }

        var column = rows[Name];
        var (binOfText, texts) = (rows.Derive($"bins/{Name}", Signature(), () => column.Map(new BinFinder(this).Find)), column.Codes);
        var codes = GC.AllocateUninitializedArray<byte>(selected.Length);
        for (var i = 0; i < codes.Length; i++)
        {
            codes[i] = binOfText[texts[selected[i]]];
        }

        return codes.AsSpan().IndexOf(BinFinder.Unreadable) is >= 0 and var index
            ? throw new BadInputException(
                $"{rows.Origins.Place(selected[index], Name)}: {Wording.Quote(column.Text(texts[selected[index]]))} is not a number.\n"
                + "Correct it, or list it under `special` in the spec.")
            : codes;
    }
}
