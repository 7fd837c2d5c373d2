namespace Scorecards.Data;

/// <summary>What a run of pages holds. It must be known of every page before a table can be cut into slices.</summary>
/// <param name="RowsOfPages">The rows on each page that are not deleted.</param>
/// <param name="KindsOfMissing">For each column, a bit for each kind of missing value that it holds.</param>
/// <param name="TextBlocks">The blocks of text that changes to the table's description have added.</param>
/// <param name="CutTexts">For each column, the texts that end in part of a letter if they are read as UTF-8.</param>
[GenerateSerializer, Immutable, Alias("sas-scan")]
internal sealed record SasScan(int[] RowsOfPages, int[] KindsOfMissing, byte[][] TextBlocks, long[] CutTexts)
{
    /// <summary>An answer has a number for each page, so a large file is asked in several turns.</summary>
    private const int RunsAtOnce = 64;

    /// <summary>The caller itself reads a file of fewer runs, which is done before a command's silo is up.</summary>
    private const int FewestRunsToShare = 4;

    /// <summary>Scans all the pages that may hold rows, and returns what was found in their order.</summary>
    public static async Task<List<SasScan>> AllAsync(
        SourceFile file,
        SasLayout layout,
        TableRequest request,
        CancellationToken cancellation
    )
    {
        var header = layout.Header;
        var step = Math.Max(1, request.RangeBytes / header.PageBytes);
        var runs = new List<SasPageRun>();
        for (var page = layout.FirstPage; page < header.Pages; page += runs[^1].Pages)
        {
            runs.Add(new SasPageRun(file.Name, file.Path, layout, page, Math.Min(step, header.Pages - page)));
        }

        if (request.Engine is not { } engine || runs.Count < FewestRunsToShare)
        {
            return runs.ConvertAll(run =>
            {
                cancellation.ThrowIfCancellationRequested();
                return run.Scan();
            });
        }

        var scans = new List<SasScan>();
        foreach (var some in runs.Chunk(RunsAtOnce))
        {
            await using var portfolio = engine.Open(some, keepCells: false);
            scans.Add(await portfolio.AskAsync(new ScanSasPages(), cancellation));
        }

        return scans;
    }
}

[GenerateSerializer, Immutable, Alias("scan-sas-pages")]
internal sealed record ScanSasPages : IQuestion<SasScan>
{
    public SasScan Answer(Partition rows) => ((SasPageRun)rows.Source).Scan();

    public SasScan Merge(SasScan earlier, SasScan later) =>
        new(
            [.. earlier.RowsOfPages, .. later.RowsOfPages],
            [.. earlier.KindsOfMissing.Zip(later.KindsOfMissing, (some, others) => some | others)],
            [.. earlier.TextBlocks, .. later.TextBlocks],
            Elementwise.Add(earlier.CutTexts, later.CutTexts)
        );
}
