using System.Text;

namespace Scorecards.Data;

/// <summary>
/// Cuts a SAS table (.sas7bdat) into slices. SAS does not publish the format. This reader follows the description by
/// Matthew Shotwell, Clint Cummins and David Costanzo, "SAS7BDAT Database Binary Format".
/// </summary>
internal static class SasFile
{
    /// <summary>Very long rows get shorter slices, so that a slice's texts fit in memory.</summary>
    private const int MostSliceBytes = 128 << 20;

    public static async Task<TableFile> OpenAsync(
        SourceFile file,
        TableRequest request,
        RunLog log,
        CancellationToken cancellation
    )
    {
        try
        {
            var version = Stores.Describe(file.Path).Version;
            await using var stream = Stores.OpenRead(file.Path);
            var description = new SasDescription(file.Name, stream);
            var scans = await SasScan.AllAsync(file, description.Layout, request, cancellation);
            return Cut(file, version, description, scans, request, log);
        }
        catch (InvalidDataException damage)
        {
            throw SasFaults.Damaged(file.Name, damage.Message);
        }
    }

    private static TableFile Cut(
        SourceFile file,
        string version,
        SasDescription description,
        List<SasScan> scans,
        TableRequest request,
        RunLog log
    )
    {
        int[] rowsOfPages = [.. scans.SelectMany(scan => scan.RowsOfPages)];
        var rows = rowsOfPages.Sum(count => (long)count);
        if (rows != description.Rows)
        {
            throw new InvalidDataException($"its pages hold {rows:N0} rows, and it should have {description.Rows:N0}");
        }

        foreach (var block in scans.SelectMany(scan => scan.TextBlocks))
        {
            description.AddTextBlock(block);
        }

        var layout = WithDates(description);
        var codePage = CodePageOf(file.Name, layout.Header, request.Input.Encoding, log);
        var texts = new SasTexts(codePage);
        var columns = Enumerable.Range(0, layout.Fields.Length).ToList();
        var header = FileHeader.Of(file.Name, columns.ConvertAll(column => Decode(description.Name(column))));
        var whole = new SasSlice
        {
            Header = header,
            Path = file.Path,
            Rows = 0,
            RowsBeforeInFile = 0,
            Layout = layout,
            CodePage = codePage,
            Version = version,
            FirstPage = layout.FirstPage,
            Pages = rowsOfPages.Length,
            RowsPassed = 0,
        };
        var sliceRows = Math.Min(request.RowsPerPartitionOf(columns.Count), MostSliceBytes / layout.RowBytes);
        var declared = columns.ConvertAll(Declared);
        Report(file.Name, description, texts, declared, log);
        if (codePage == Encoding.UTF8.CodePage)
        {
            WarnOfCutTexts(header, scans, log);
        }

        return new TableFile(header, Delimiter: null, Slices(whole, rowsOfPages, rows, sliceRows))
        {
            Declared = DeclaredColumns.Of(declared),
        };

        DeclaredColumn Declared(int column)
        {
            var kinds = scans.Aggregate(0, (found, scan) => found | scan.KindsOfMissing[column]);
            var codes = layout.Fields[column].Type == SasType.Number ? SasNumbers.SpellSpecial(kinds) : [];
            return new DeclaredColumn(header.Names[column]!, Decode(description.Label(column)), codes);
        }

        string Decode(ReadOnlySpan<byte> stored)
        {
            try
            {
                return Encoding.UTF8.GetString(texts.ToUtf8(stored));
            }
            catch (DecoderFallbackException)
            {
                throw texts.NotValid($"{file.Name}, in a column's name or label");
            }
        }
    }

    /// <summary>The user's word rules, since SAS records the session's encoding whatever bytes it was given.</summary>
    private static int CodePageOf(string file, SasHeader header, string? stated, RunLog log)
    {
        var recorded = SasTexts.CodePageOf(header.Encoding);
        var chosen = stated is null ? recorded : TextEncodings.Named(stated).CodePage;
        if (chosen != recorded)
        {
            log.Warn($"{file} is read as {Wording.Quote(stated!)}, though it records another encoding.");
        }

        return chosen;
    }

    private static SasLayout WithDates(SasDescription description)
    {
        var fields = description.Layout.Fields.Select(
            (field, column) =>
                field.Type == SasType.Text
                    ? field
                    : field with
                    {
                        Type = SasFormats.TypeOfNumber(description.Format(column)),
                    }
        );
        return description.Layout with { Fields = [.. fields] };
    }

    /// <summary>Slices depend on the rows alone, so neither compression nor the size of pages moves them.</summary>
    private static List<FileSlice> Slices(SasSlice whole, int[] rowsOfPages, long rows, int sliceRows)
    {
        var slices = new List<FileSlice>();
        var page = 0;
        var rowsBeforePage = 0L;
        for (var start = 0L; start < rows; start += sliceRows)
        {
            var count = (int)Math.Min(sliceRows, rows - start);
            var first = PageOf(start);
            var passed = (int)(start - rowsBeforePage);
            var last = PageOf(start + count - 1);
            slices.Add(
                whole with
                {
                    Rows = count,
                    RowsBeforeInFile = start,
                    FirstPage = whole.FirstPage + first,
                    Pages = last - first + 1,
                    RowsPassed = passed,
                }
            );
        }

        return slices;

        int PageOf(long row)
        {
            while (row >= rowsBeforePage + rowsOfPages[page])
            {
                rowsBeforePage += rowsOfPages[page++];
            }

            return page;
        }
    }

    private static void WarnOfCutTexts(FileHeader header, List<SasScan> scans, RunLog log)
    {
        var counts = Enumerable.Range(0, header.Names.Length).Select(i => scans.Sum(scan => scan.CutTexts[i])).ToList();
        var columns = header.Names.Where((_, i) => counts[i] > 0).OfType<string>().ToList();
        if (columns.Count > 0)
        {
            log.Warn(
                $"{header.File}: in {Wording.List(columns)}, an incomplete last letter is dropped from "
                    + $"{Wording.Count(counts.Sum(), "text")}. SAS cuts a text off so when it is too long. If it is "
                    + "an accent of another encoding, name that with `--encoding`, such as windows-1252."
            );
        }
    }

    private static void Report(
        string file,
        SasDescription description,
        SasTexts texts,
        List<DeclaredColumn> columns,
        RunLog log
    )
    {
        var compression = description.Layout.Compression switch
        {
            SasCompression.RunLength => ", with run-length compression",
            SasCompression.Ross => ", with binary compression",
            _ => "",
        };
        log.Note($"{file}: a SAS table in {texts.Encoding.WebName}{compression}.");
        if (description.DeletedRows > 0)
        {
            log.Note($"{file}: passed over {Wording.Count(description.DeletedRows, "row")} that SAS marks as deleted.");
        }

        var coded = columns.FindAll(column => column.Codes.Length > 0);
        if (coded.Count > 0)
        {
            var codes = Wording.List(coded.SelectMany(column => column.Codes).Distinct());
            log.Note(
                $"{file} has the special missing values {codes}, in {Wording.List(coded.Select(each => each.Name))}."
            );
        }
    }
}
