using System.Runtime.CompilerServices;

namespace Scorecards.Core;

/// <summary>All that binning needs to know of a sample.</summary>
[GenerateSerializer, Immutable, Alias("count-histograms")]
internal sealed record CountHistograms(Sample Sample, ColumnReading[] Columns) : IQuestion<Histogram[]>
{
    public Histogram[] Answer(Partition rows)
    {
        string[] needed = [.. Columns.Select(column => column.Name), .. Sample.Columns()];
        rows.ForgetAllBut(needed);
        rows.Load(needed);
        var sample = Sample.In(rows);
        return [.. Columns.Select(column => Count(column, rows[column.Name], sample))];
    }

    public Histogram[] Merge(Histogram[] earlier, Histogram[] later) => [.. earlier.Zip(later, (first, second) => first.Merge(second))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Histogram Count(ColumnReading reading, TextColumn column, SampleRows sample)
    {
        var reader = new CellReader(reading);
        var tallies = sample.ByText(column);
        var (missing, special, spellings) = (default(Tally), new Tally[reading.Special.Length], new Dictionary<string, Tally>());
        var (keys, numbers) = (new long[tallies.Length], 0);
        for (var code = 0; code < tallies.Length; code++)
        {
            var tally = tallies[code];
            if (tally.Rows == 0)
            {
                continue;
            }

            switch (reader.Read(column.Utf8(code)))
            {
                case { Kind: CellKind.Number } cell:
                    (keys[numbers], tallies[numbers]) = (DecimalKey.Of(cell.Number), tally);
                    numbers++;
                    break;
                case { Kind: CellKind.Missing }:
                    missing += tally;
                    break;
                case { Kind: CellKind.Special } cell:
                    special[cell.Special] += tally;
                    break;
                case { Kind: CellKind.Level }:
                    var spelling = TextKey.Tidy(column.Text(code));
                    spellings[spelling] = spellings.GetValueOrDefault(spelling) + tally;
                    break;
            }
        }

        return new Histogram(missing, special, SortedTallies.Collect(keys.AsSpan(0, numbers), index => tallies[index]), 0, spellings).WithinLimit();
    }
}
