namespace Scorecards.Data;

/// <summary>Opens any table, for every command and the cluster. A file's first bytes decide its format, not its name.</summary>
internal static class TableReader
{
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".tab", ".txt", ".dat", ".psv", ".gz", ".parquet", ".pq", ".xlsx", ".xlsm", ".xls"];

    public static async Task<Table> OpenAsync(TableRequest request, RunLog log, CancellationToken cancellation)
    {
        var (files, fingerprints) = (new List<TableFile>(), new List<string>());
        foreach (var source in Sources(request, log))
        {
            try
            {
                var file = await Staging.MakeSeekableAsync(source, request, cancellation);
                await using var guess = new PlainTextGuess(file, request, cancellation);
                var bytes = ByteSurvey.Of(file.Path, cancellation);
                fingerprints.Add(bytes.Fingerprint);
                files.Add(await OpenAsync(file, bytes, guess, request, log, cancellation));
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                throw new BadInputException($"{source.Name} cannot be read: {fault.Message}");
            }
        }

        var (slices, rows) = (new List<IPartitionSource>(), 0L);
        foreach (var slice in files.SelectMany(file => file.Slices))
        {
            slices.Add(slice with { RowsBefore = rows });
            rows += slice.Rows;
        }

        var name = files.Count == 1 ? files[0].Header.File : $"{files[0].Header.File} (and {Wording.Count(files.Count - 1, "more file")})";
        string[] columns = [.. files.SelectMany(file => file.Header.Columns()).DistinctBy(TextKey.OfName)];

        // Where files differ, the delimiter that leaves most doubt about decimal marks speaks for all.
        var delimiter = files.Select(file => file.Delimiter).MaxBy(each => each switch { null => 0, ',' => 1, ';' => 3, _ => 2 });
        return new Table(new TableSchema(name, columns, rows, delimiter, ByteSurvey.Combine(fingerprints), delimiter == ';' && files.Exists(file => file.Delimiter != ';')), slices);
    }

    private static async Task<TableFile> OpenAsync(SourceFile file, ByteSurvey bytes, PlainTextGuess guess, TableRequest request, RunLog log, CancellationToken cancellation)
    {
        if (bytes.Start is [0x1F, 0x8B, ..])
        {
            file = await Staging.UnzipAsync(file, request, cancellation);
            bytes = ByteSurvey.Of(file.Path, cancellation);
        }

        switch (bytes.Start)
        {
            case [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 32, ..]:
                return await ParquetFile.OpenAsync(file, request, log, cancellation);
            case [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]:
                var sheet = Workbook.SaveSheetAsText(file, request, log, cancellation);
                return DelimitedFile.Open(sheet, request with { Input = request.Input with { Delimiter = ',' } }, encoding: null, log, cancellation) with { Delimiter = null };
            default:
                var encoding = TextEncodings.Detect(file.Name, bytes, request.Input.Encoding, log);
                var text = encoding.CodePage == System.Text.Encoding.UTF8.CodePage ? file : await Staging.TranscodeAsync(file, encoding, request, cancellation);
                return await guess.TakeAsync(text, log) ?? DelimitedFile.Open(text, request, encoding.WebName, log, cancellation);
        }
    }

    /// <summary>The files that a request names, with its folders opened.</summary>
    public static List<SourceFile> Sources(TableRequest request, RunLog log)
    {
        var sources = request.Paths
            .SelectMany(path => Directory.Exists(path) ? FilesIn(path, NameOf(path), log) : [path])
            .Select(path => path == "-" ? new SourceFile("standard input", path)
                : File.Exists(path) ? new SourceFile(NameOf(path), Path.GetFullPath(path))
                : throw new BadInputException($"{NameOf(path)}: no such file or folder. Check the path."))
            .ToList();
        return sources.GroupBy(source => source.Path).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new BadInputException($"{twice.First().Name} is given twice, which would count its rows twice. Give it once.")
            : sources;

        string NameOf(string path) => request.Labels?.GetValueOrDefault(path) ?? (request.BaseFolder is null ? path : Path.GetRelativePath(request.BaseFolder, path));
    }

    /// <summary>In order of name. Markers, hidden files and Excel's lock files are passed over without a word.</summary>
    private static List<string> FilesIn(string folder, string name, RunLog log)
    {
        var entries = Directory.EnumerateFileSystemEntries(folder).Where(path => Path.GetFileName(path)[0] is not ('.' or '_' or '~')).Order(StringComparer.Ordinal).ToList();
        var tables = entries.Where(path => File.Exists(path) && TableExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)).ToList();
        if (tables.Count == 0)
        {
            throw new BadInputException($"The folder {name} holds no table. Its files must end in {string.Join(", ", TableExtensions)}; subfolders are not read.");
        }

        if (entries.Count > tables.Count)
        {
            log.Warn($"In the folder {name}, these are not read: {Wording.List(entries.Except(tables).Select(path => Path.GetFileName(path)))}.");
        }

        return tables;
    }
}
