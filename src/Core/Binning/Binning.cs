using System.Runtime.CompilerServices;

namespace Scorecards.Core;

/// <summary>A column and its bins. A row's code is the index of its bin, or <see cref="Unseen"/>.</summary>
[GenerateSerializer, Immutable, Alias("binning")]
internal sealed record Binning(ColumnReading Column, Bin[] Bins)
{
    /// <summary>A code is one byte, with room for <see cref="Unseen"/> and <see cref="BinFinder.Unreadable"/>.</summary>
    public const int MostBins = 250;

    private static readonly ConditionalWeakTable<Binning, string> Signatures = [];

    public string Name => Column.Name;

    /// <summary>The code of a level, or a missing value, for which there is no bin.</summary>
    public int Unseen => Bins.Length;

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
        var wanted = binnings.Select(binning => (Binning: binning, Version: $"{sampleSignature}/{Signatures.GetValue(binning, Signature)}")).ToList();
        var stale = wanted.Where(each => !rows.Holds(Slot(each.Binning, sample), each.Version)).Select(each => each.Binning.Name).ToList();
        rows.Load(sample.IsHeldBy(rows) ? stale : [.. stale, .. sample.Columns()]);
        var selected = sample.In(rows).Rows;
        return [.. wanted.Select(each => rows.Derive(Slot(each.Binning, sample), each.Version, () => each.Binning.Code(rows, selected)))];
    }

    private static string Slot(Binning binning, Sample sample) => $"codes/{sample.Part}/{binning.Name}";

    private static string Signature(Binning binning)
    {
        var bins = binning.Bins.Select(bin => $"{bin.Range?[0]:R}/{bin.Range?[1]:R}/{bin.Missing}/{string.Join('\u001F', bin.Values ?? [])}");
        return PortableHash.Of(binning.Column.Signature() + string.Join('\u001E', bins)).ToString("x", null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte[] Code(Partition rows, ushort[] selected)
    {
        var column = rows[Name];
        var (binOfText, texts) = (rows.Derive($"bins/{Name}", Signatures.GetValue(this, Signature), () => column.Map(new BinFinder(this).Find)), column.Codes);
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
