namespace Scorecards.Tests;

/// <summary>Every cell of a table, as the partitions read it.</summary>
internal sealed record SasCells(string[] Names, bool[] IsDate, List<string[]> Rows, DeclaredColumns Declared)
{
    public Finding[] Findings { get; private init; } = [];

    /// <summary>So few that slices start and end in the middle of pages.</summary>
    private const int RowsInSlice = 37;

    public static async Task<SasCells> ReadAsync(
        Workspace work,
        string path,
        string? encoding = null,
        IEngine? engine = null
    )
    {
        var input = new InputSpec { Encoding = encoding };
        var request = new TableRequest([path], input, work.Folder) { RowsPerPartition = RowsInSlice };

        // With an engine, each page is scanned by a partition of its own.
        request = engine is null ? request : request with { Engine = engine, RangeBytes = SasSample.PageBytes };
        var log = RunLog.Quiet();
        var table = await TableReader.OpenAsync(request, log, Workspace.Cancellation);
        var names = table.Schema.Columns;
        var isDate = new bool[names.Length];
        var rows = new List<string[]>();
        foreach (var cells in table.Slices.Select(slice => slice.Read(names)))
        {
            isDate = Array.ConvertAll(cells.Columns, column => column is DateColumn);
            rows.AddRange(
                Enumerable
                    .Range(0, cells.Origins.Count)
                    .Select(row => Array.ConvertAll(cells.Columns, column => column.Text(column.Codes[row])))
            );
        }

        Assert.Equal(table.Schema.Rows, rows.Count);
        return new SasCells(names, isDate, rows, table.Declared) { Findings = [.. log.Findings] };
    }
}
