namespace Scorecards.Data;

/// <summary>Joins a file of rejects to the end of the accepts' table.</summary>
internal static class RejectTable
{
    public static async Task<Table> AppendAsync(
        Table accepts,
        TableRequest data,
        Spec spec,
        RunLog log,
        CancellationToken cancellation
    )
    {
        var named = spec.Rejects!.Data!;
        var path = PathOf(named, data);
        if (data.SavedSnapshot is not null && Snapshots.IsQueryFile(path))
        {
            log.Warn($"The saved snapshot lacks the rows of {named}, so a rerun will ask the database for them again.");
        }

        var request = data with
        {
            Paths = [path],
            Labels = new Dictionary<string, string> { [path] = named },
            Input = spec.Input with { Sheet = null },
        };
        var rejects = await TableReader.OpenAsync(request, log, cancellation);
        var first = accepts.Schema;
        var second = rejects.Schema;
        var weights = spec.Rejects.WeightColumn is { } name ? new FormulaNames(spec.Derive).Behind(name).Raw : [];
        var added = weights
            .Select(column => second.Require(column, "the rejects' weight"))
            .Where(column => first.Find(column) is null);
        var differInLocale = (first.Delimiter == ';') != (second.Delimiter == ';');
        var schema = first with
        {
            Columns = [.. first.Columns, .. added],
            Rows = first.Rows + second.Rows,
            Fingerprint = Fingerprints.Combine([first.Fingerprint, second.Fingerprint]),
            MixesLocales = first.MixesLocales || second.MixesLocales || differInLocale,
            RejectsFrom = first.Rows,
        };

        // Whatever a rejects' file says of outcomes, none was observed.
        var target = first.Find(spec.Target ?? "");
        string[] emptyInRejects = [.. schema.Columns.Where(column => second.Find(column) is null || column == target)];
        var emptyInAccepts = schema.Columns[first.Columns.Length..];
        return new Table(
            schema,
            [
                .. accepts.Slices.Select(slice => new PaddedSlice(slice, emptyInAccepts, slice.RowsBefore)),
                .. rejects.Slices.Select(slice => new PaddedSlice(
                    slice,
                    emptyInRejects,
                    first.Rows + slice.RowsBefore
                )),
            ]
        )
        {
            Declared = DeclaredColumns.Join([accepts.Declared, rejects.Declared]),
        };
    }

    /// <summary>A spec that was sent to a cluster must not name files on its silos.</summary>
    private static string PathOf(string named, TableRequest data)
    {
        if (data.BaseFolder is null)
        {
            return named;
        }

        if (data.RejectsPath is null)
        {
            throw new BadInputException(
                "This job cannot take a file of `rejects`. Mark them with `column` and `value`."
            );
        }

        return data.RejectsPath;
    }
}
