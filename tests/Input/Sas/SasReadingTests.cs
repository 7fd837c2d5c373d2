using System.Globalization;
using System.Text;

namespace Scorecards.Tests;

public sealed class SasReadingTests : IDisposable
{
    private static readonly SasSample Plain = new(Word: 8, IsBigEndian: false, SasCompression.None);

    private readonly Workspace _work = new();

    /// <summary>This is put to a fixed number of runs of pages at a time, which bounds its answer.</summary>
    internal static string[] Checked { get; } = [nameof(ScanSasPages)];

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task Every_real_table_matches_its_reference_cell_for_cell()
    {
        var folder = Path.GetDirectoryName(Repository.Shared("data", "sas", "sample.sas7bdat"))!;
        var hasDeletedRows = Directory
            .GetFiles(folder, "*.sas7bdat")
            .ToLookup(path => File.Exists(Path.ChangeExtension(path, ".csv")));
        Assert.NotEmpty(hasDeletedRows[true]);
        await Haven.AssertAgreesAsync(_work, [.. hasDeletedRows[false]]);

        // Haven mishandles deleted rows. The values that parso gives for those files have 15 digits.
        foreach (var path in hasDeletedRows[true])
        {
            var lines = await File.ReadAllLinesAsync(Path.ChangeExtension(path, ".csv"), Workspace.Cancellation);
            var table = await SasCells.ReadAsync(_work, path);
            var read = table.Rows.Prepend(table.Names).Select(row => row.Select(Rounded));
            Assert.Equal(lines.Select(line => line.Split(',').Select(Rounded)), read);
        }

        static string Rounded(string cell) =>
            double.TryParse(cell, CultureInfo.InvariantCulture, out var number)
                ? number.ToString("G11", CultureInfo.InvariantCulture)
                : cell;
    }

    [Fact]
    public async Task Every_format_of_a_date_gives_the_date()
    {
        var table = await SasCells.ReadAsync(_work, Repository.Shared("data", "sas", "date_formats.sas7bdat"));

        var others = table.Names.Where((_, i) => !table.Rows[0][i].StartsWith("2017-03-14", StringComparison.Ordinal));
        Assert.Equal(["tod"], others);
    }

    [Fact]
    public async Task Haven_reads_every_word_size_byte_order_and_compression_alike() =>
        await Haven.AssertAgreesAsync(_work, [.. SasSample.EveryForm.Select(Save)]);

    [Fact]
    public async Task Deleted_rows_are_passed_over_and_a_moved_row_keeps_its_place()
    {
        int[] deleted = [0, 8, 29, .. Enumerable.Range(60, 30), 199];
        foreach (var form in SasSample.EveryForm)
        {
            var moved = form.Compression == SasCompression.None ? (int?)null : 33;
            var sample = form with { Deleted = deleted, Moved = moved, LateLabel = "Amount owed" };

            var table = await SasCells.ReadAsync(_work, Save(sample), engine: Workspace.Engine);

            Assert.Equal(Enumerable.Range(0, SasSample.Rows).Except(deleted).Select(SasSample.Cells), table.Rows);
            Assert.Equal("Amount owed", table.Declared.LabelOf("AMOUNT"));
            Assert.Equal([".A", "._"], table.Declared.CodesOf("amount"));
        }
    }

    /// <summary>The first is an example from the format's description. The others are worked by hand.</summary>
    [Theory]
    [InlineData(false, "87 4142434445464748 C1 39 D0 E0 F0", "ABCDEFGH9999@@  \0\0")]
    [InlineData(false, "4001 78 5000", "xxxxxxxxxxxxxxxxxxx@@@@@@@@@@@@@@@@@")]
    [InlineData(true, "1800 616263 7000 01 7A", "abcabcabcazzzz")]
    [InlineData(true, "1000 616263 200001", "abcabcabcabcabcabcab")]
    public void A_packed_row_must_unpack_to_exactly_a_row(bool isRoss, string packed, string expected)
    {
        var method = isRoss ? SasCompression.Ross : SasCompression.RunLength;
        var bytes = Convert.FromHexString(packed.Replace(" ", "", StringComparison.Ordinal));
        var row = new byte[expected.Length];

        SasUnpacker.Unpack(method, bytes, row);

        Assert.Equal(expected, Encoding.ASCII.GetString(row));
        Assert.Throws<InvalidDataException>(() => SasUnpacker.Unpack(method, bytes, new byte[row.Length + 1]));
        Assert.Throws<InvalidDataException>(() => SasUnpacker.Unpack(method, bytes, new byte[row.Length - 1]));
    }

    [Theory]
    [InlineData(2_936_547, "9999-12-31")]
    [InlineData(-0.5, "1959-12-31")]
    [InlineData(1e300, "after 9999-12-31")]
    [InlineData(double.NegativeInfinity, "before 0001-01-01")]
    public void Dates_at_the_edges_keep_their_meaning(double days, string expected) =>
        Assert.Equal(expected, SasNumbers.Date(days).ToString());

    [Theory]
    [InlineData(61, "CCEEF1EAE2E0", null, "Москва")]
    [InlineData(138, "938C8B9E", null, "東京")]
    [InlineData(0, "80E9", null, "€é")]
    [InlineData(20, "C3A9C3", null, "é")]
    [InlineData(20, "E9E9", "latin1", "éé")]
    public async Task Texts_are_read_in_their_encoding(byte recorded, string bytes, string? stated, string expected)
    {
        var path = Save(Plain with { SasEncoding = recorded, Town = Convert.FromHexString(bytes) });

        Assert.Equal($"1 {expected}", (await SasCells.ReadAsync(_work, path, stated)).Rows[1][0]);
    }

    [Theory]
    [InlineData("4D617269E9", null, true)]
    [InlineData("4D617269E9", "windows-1252", false)]
    [InlineData("4D6172C3A9", null, false)]
    public async Task A_last_letter_that_is_dropped_gets_a_warning(string bytes, string? stated, bool isDropped)
    {
        var path = Save(Plain with { SasEncoding = 20, Town = Convert.FromHexString(bytes) });

        var findings = (await SasCells.ReadAsync(_work, path, stated)).Findings;

        Assert.Equal(isDropped, findings.Any(each => $"{each}".Contains("in \"town\", an incomplete last letter")));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(119)]
    public async Task A_text_that_cannot_be_decoded_is_refused_with_its_place(byte recorded)
    {
        var path = Save(Plain with { SasEncoding = recorded, Town = [0xE9, (byte)'a'] });

        var refusal = await Assert.ThrowsAsync<BadInputException>(() => SasCells.ReadAsync(_work, path));

        Assert.Contains("row 2, column \"town\"", refusal.Message, StringComparison.Ordinal);
        Assert.Contains("--encoding", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_table_that_has_lost_a_page_or_its_end_is_refused()
    {
        var bytes = Plain.Bytes();
        await _work.RefusesAsync(_work.Save(bytes[..^1], ".sas7bdat"), "target: town", "promises", "cut short");

        bytes.AsSpan(1024 + (2 * 4096), 4096).Clear();
        await _work.RefusesAsync(_work.Save(bytes, ".sas7bdat"), "target: town", "170 rows", "should have 200");
    }

    [Fact]
    public async Task A_table_that_changes_during_a_run_is_refused()
    {
        var path = Save(Plain);
        var request = new TableRequest([path], new InputSpec(), _work.Folder);
        var table = await TableReader.OpenAsync(request, RunLog.Quiet(), Workspace.Cancellation);

        await File.WriteAllBytesAsync(path, (Plain with { LateLabel = "New" }).Bytes(), Workspace.Cancellation);

        var refusal = Assert.Throws<BadInputException>(() => table.Slices[0].Read(["amount"]));
        Assert.Contains("changed while", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Damaged_copies_are_read_whole_or_refused_clearly()
    {
        var changed = SasSample.EveryForm.Select(form =>
            form with
            {
                Deleted = [3],
                Moved = form.Compression == SasCompression.None ? null : 33,
                LateLabel = "Amount owed",
            }
        );
        await DamageAsync([.. changed.Select(sample => sample.Bytes())], trials: 1500);
    }

    [Fact]
    public async Task Damaged_copies_of_real_tables_are_read_whole_or_refused_clearly()
    {
        string[] names = ["comp_deleted", "data_page_with_deleted", "mixed_data_one", "all_rand_normal_with_deleted"];
        var paths = names.Select(name => Repository.Shared("data", "sas", name + ".sas7bdat"));
        await DamageAsync([.. paths.Select(File.ReadAllBytes)], trials: 600);
    }

    /// <summary>Most of the damage is done where the sizes and places are: the header, and the ends of pages.</summary>
    private static byte[] Damaged(byte[] sound, Random random)
    {
        const int Magic = 16;
        byte[] extremes = [0, 1, 0x7F, 0x80, 0xFF];
        var bytes = random.Next(10) == 0 ? sound[..random.Next(Magic, sound.Length)] : [.. sound];
        for (var blows = random.Next(1, 5); blows > 0; blows--)
        {
            var pageStart = 1024 + (4096 * random.Next(8));
            int[] places =
            [
                random.Next(bytes.Length),
                random.Next(32, 220),
                pageStart + random.Next(120),
                5120 - random.Next(1400),
            ];
            var at = Math.Max(Magic, random.GetItems(places, 1)[0] % bytes.Length);
            var value = random.Next(2) == 0 ? (byte)random.Next(256) : random.GetItems(extremes, 1)[0];
            bytes.AsSpan(at, Math.Min(1 << random.Next(4), bytes.Length - at)).Fill(value);
        }

        return bytes;
    }

    private async Task DamageAsync(byte[][] tables, int trials)
    {
        var random = new Random(21);
        var refused = 0;
        for (var trial = 0; trial < trials; trial++)
        {
            var path = _work.Save(Damaged(tables[trial % tables.Length], random), ".sas7bdat");
            var fault = await Xunit.Record.ExceptionAsync(() => SasCells.ReadAsync(_work, path));
            if (fault is not null)
            {
                Assert.True(fault is BadInputException, $"Trial {trial}: {fault}");
                Assert.Contains(Path.GetFileName(path), fault.Message, StringComparison.Ordinal);
                refused++;
            }

            File.Delete(path);
        }

        Assert.InRange(refused, trials / 5, trials - 1);
    }

    private string Save(SasSample sample) => _work.Save(sample.Bytes(), ".sas7bdat");
}
