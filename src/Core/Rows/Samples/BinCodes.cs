using Scorecards.Core.Basics;
using Scorecards.Core.Card;

namespace Scorecards.Core.Rows;

/// <summary>Finds the bins of a partition's rows.</summary>
internal static class BinCodes
{
    /// <summary>The codes of a sample's rows under each binning. A partition keeps them.</summary>
    public static byte[][] Of(Partition rows, Sample sample, IReadOnlyList<BinScheme> binnings) =>
        Array.ConvertAll(Keep(rows, sample, binnings), codes => codes.OfRows());

    /// <summary>Makes those codes, and gives them in the form in which they are kept.</summary>
    public static HeldCodes[] Keep(Partition rows, Sample sample, IReadOnlyList<BinScheme> binnings)
    {
        var wanted = Prepare(rows, sample, binnings);
        var selected = sample.In(rows).Rows;
        return Array.ConvertAll(wanted, each =>
            rows.Derive(each.Slot, each.Version, () => new HeldCodes(Code(each.Binning, rows, selected)))
        );
    }

    /// <summary>The goods and bads of a sample by code, under each binning.</summary>
    public static Tally[][] Count(Partition rows, Sample sample, IReadOnlyList<BinScheme> binnings) =>
        Array.ConvertAll(Prepare(rows, sample, binnings), each =>
            rows.Derive($"counts/{sample.Part}/{each.Binning.Name}", each.Version, () => CountOne(rows, sample, each))
        );

    private static Tally[] CountOne(Partition rows, Sample sample, Wanted wanted)
    {
        var binning = wanted.Binning;
        var codeCount = binning.Unseen + 1;

        // While a partition has its cells it makes no codes just to count them, since most candidates go no further.
        if (rows.KeepsCells && binning.Axes is null && !wanted.IsHeldBy(rows))
        {
            var binOfText = BinOfText(binning, rows);
            if (!binOfText.Contains(BinFinder.Unreadable))
            {
                return sample.In(rows).ByBin(rows[binning.Name], binOfText, codeCount);
            }
        }

        return sample.In(rows).ByBin(Of(rows, sample, [binning])[0], codeCount);
    }

    /// <summary>Brings in, with one read, the columns of the binnings whose codes are not held.</summary>
    private static Wanted[] Prepare(Partition rows, Sample sample, IReadOnlyList<BinScheme> binnings)
    {
        var sampleSignature = PortableHash.Of(sample.Signature());
        Wanted[] wanted = [.. binnings.Select(Name)];
        var lacking = wanted
            .Where(each => !each.IsHeldBy(rows))
            .SelectMany(each => each.Binning.Inputs())
            .Select(column => column.Name);
        rows.Load(sample.IsHeldBy(rows) ? lacking : lacking.Concat(sample.Columns()));
        return wanted;

        Wanted Name(BinScheme binning) =>
            new(binning, $"codes/{sample.Part}/{binning.Name}", $"{sampleSignature}/{binning.Signature()}");
    }

    private static byte[] BinOfText(BinScheme binning, Partition rows) =>
        rows.Derive(
            $"bins/{binning.Name}",
            binning.Signature(),
            () => rows[binning.Name].Bins(new BinFinder(binning)),
            isQuick: true
        );

    private static byte[] Code(BinScheme binning, Partition rows, ushort[] selected)
    {
        if (binning.Axes is [var first, var second])
        {
            var grid = Grid.BinOfCodes(binning);
            return [.. Code(first, rows, selected).Zip(Code(second, rows, selected), (i, j) => grid[i, j])];
        }

        var column = rows[binning.Name];
        var codes = column.BinsOfRows(BinOfText(binning, rows), selected);
        var unreadable = codes.AsSpan().IndexOf(BinFinder.Unreadable);
        if (unreadable >= 0)
        {
            var row = selected[unreadable];
            throw new BadInputException(
                $"{rows.Origins.Place(row, binning.Name)}: {Wording.Quote(column.Text(column.Codes[row]))} "
                    + "is not a number.\nCorrect it, or list it under `special` in the spec."
            );
        }

        return codes;
    }

    /// <summary>A binning, with the names under which a partition keeps its codes for one sample.</summary>
    private sealed record Wanted(BinScheme Binning, string Slot, string Version)
    {
        public bool IsHeldBy(Partition rows) => rows.Holds(Slot, Version);
    }
}
