using System.Globalization;

namespace Scorecards.Data;

/// <summary>A card as one SELECT, in four layers: read the fields, find their bins, add up, and convert. A row that the scorer refuses gets NULL.</summary>
internal sealed class SqlExport(Scorecard card, SqlDialect dialect)
{
    public const string DefaultTable = "applicants";

    /// <summary>Databases limit the columns of a SELECT and the depth of a sum.</summary>
    private const int MostCharacteristics = 400;

    /// <param name="table">Its dots part a schema from a name.</param>
    /// <param name="keep">Columns to select after the id.</param>
    public string Query(string table, IEnumerable<string> keep)
    {
        string[] kept = [.. keep.Prepend(card.Id).OfType<string>().Distinct()];
        string[] outputs = ["score", "pd", .. card.Cutoff is null ? [] : new[] { "decision" }, .. (card.Classes?.Columns() ?? []).Select(TextKey.OfName)];
        ExportLimits.RequirePoints(card, "SQL");
        Check(table, kept, outputs);
        var (all, passed) = (card.Inputs().Index().Select(each => (Number: each.Index + 1, each.Item)).ToList(), kept.Select((_, k) => $"kept{k + 1}").ToList());
        var levels = card.Classes is null ? [] : SqlLink.Probabilities(card.Classes, dialect);
        var results = new[]
        {
            $"CASE WHEN logit IS NOT NULL THEN points END AS score",
            card.Classes?.AreBad(card.Target) is { } areBad
                ? $"{string.Join(" + ", levels.Where((_, k) => areBad[k]))} AS pd"
                : "CASE WHEN logit < -700 THEN 0 WHEN logit > 700 THEN 1 ELSE 1 / (1 + EXP(-logit)) END AS pd",
            card.Cutoff is { } cutoff ? $"CASE WHEN logit IS NULL THEN NULL WHEN points >= {cutoff.Score} THEN '{CardCutoff.Approve}' ELSE '{CardCutoff.Decline}' END AS decision" : null,
        }.Concat(levels.Select((level, k) => $"{level} AS {dialect.Identifier(card.Classes!.Columns()[k])}"));
        var points = Sum($"{card.BasePoints}", Terms(line => $"{line.Points}", RawPoints), "points");
        var logit = Sum(dialect.Double(card.Intercept), Terms(line => dialect.Number(line.Logit), (_, raw) => raw), "logit");
        var fields = kept.Select((name, k) => $"{Field(name)} AS {passed[k]}").Concat(all.SelectMany(each => Fields(each.Item, each.Number)));
        return $"""
            -- Scorecard for {Wording.Printable(card.Target.Column)}, in {dialect.Title}. Model {ModelFile.Fingerprint(card)}.
            -- A higher score is safer. Numbers must be plain, with a decimal point and no unit (0.35 for 35%); 1.100 is read as 1.1, and what is no number gets NULL.
            SELECT
            {List(1, kept.Select((name, k) => $"{passed[k]} AS {dialect.Identifier(name)}").Concat(results.OfType<string>()))}
            FROM (
              SELECT
            {List(2, [.. passed, points, logit])}
              FROM (
                SELECT
            {List(3, [.. passed, .. all.Where(each => each.Item.Slope is not null).Select(each => $"number{each.Number}"), .. all.Select(each => Bins(each.Item, each.Number))])}
                FROM (
                  SELECT
            {List(4, fields)}
                  FROM {string.Join('.', table.Split('.').Select(dialect.Identifier))} AS source
                ) AS fields
              ) AS bins
            ) AS sums;

            """;
    }

    private static string List(int depth, IEnumerable<string> items) => string.Join(",\n", items.Select(item => new string(' ', 2 * depth) + item));

    private static string Sum(string start, IEnumerable<string> terms, string name) => $"{start}{string.Concat(terms.Select(term => $"\n      + {term}"))}\n      AS {name}";

    private void Check(string table, string[] kept, string[] outputs)
    {
        string[] names = [.. kept.Union(card.Columns())];
        var texts = card.Inputs().SelectMany(each => each.Words().Concat(each.Spellings ?? []).Concat(each.Missing ?? [])).Concat(names).Concat(outputs).Append(table);
        var fault = card.Inputs().Length > MostCharacteristics ? $"a card of more than {MostCharacteristics} characteristics.\nExport it as PMML"
            : table.Split('.').Any(string.IsNullOrWhiteSpace) ? $"the table {Wording.Quote(table)}.\nGive `--table` as name or schema.name"
            : texts.FirstOrDefault(text => text.Contains('\0')) is { } nul ? $"the NUL character in {Wording.Quote(nul)}.\nClean the data, and train again"
            : names.GroupBy(dialect.Significant).FirstOrDefault(same => same.Count() > 1) is { } alike ? $"both {Wording.List(alike)}: it cuts them to the same name.\nShorten one, and train again"
            : Array.Find(kept, name => outputs.Contains(TextKey.OfName(name))) is { } clash ? $"a kept column {Wording.Quote(clash)} beside the result of that name.\nRename it"
            : null;
        if (fault is not null)
        {
            throw new BadInputException($"SQL for {dialect.Title} cannot express {fault}.");
        }
    }

    // Unqualified, SQLite would take the name of a missing column for a text.
    private string Field(string name) => $"source.{dialect.Identifier(name)}";

    private IEnumerable<string> Fields(CardCharacteristic characteristic, int number) => characteristic.Type == ColumnType.Numeric
        ? [$"{dialect.AsText(Field(characteristic.Name))} AS text{number}", $"{dialect.AsNumber(Field(characteristic.Name))} AS number{number}"]
        : [$"{dialect.AsText(Field(characteristic.Name))} AS text{number}"];

    /// <summary>Bins count from 1. Bin 0 is what development never saw, and −1 a number that scores raw.</summary>
    private string Bins(CardCharacteristic characteristic, int number)
    {
        var (matching, text, value) = (new RawMatching(characteristic), $"text{number}", $"number{number}");
        var unseen = card.IsRouter(number - 1) ? (card.Segments!.Unseen + 1)?.ToString(CultureInfo.InvariantCulture) ?? "NULL" : card.Unseen == UnseenRule.Refuse ? "NULL" : "0";
        var missing = matching.MissingBin < characteristic.Bins.Length ? $"{matching.MissingBin + 1}" : unseen;
        List<(string? Test, string Bin)> cases =
        [
            ($"{text} IS NULL OR {Words(matching.MissingWords)}", missing),
            (Numbers(matching.MissingNumbers), missing),
            .. matching.Words.Select((words, bin) => (Words(words), $"{bin + 1}")),
            .. matching.Codes.Select((codes, bin) => (Numbers(codes), $"{bin + 1}")),
        ];
        if (characteristic.Slope is { } slope)
        {
            cases.Add(($"ABS({value}) <= {dialect.Number(Math.Min(1e300, ScoredRows.MostRawPoints / Math.Abs(slope * card.Scaling.Factor())))}", "-1"));
        }
        else
        {
            cases.AddRange(characteristic.Bins.Select((bin, i) => (bin.Range is null ? null : bin.Range[1] is { } upper ? $"{value} < {dialect.Number(upper)}" : $"{value} IS NOT NULL", $"{i + 1}")));
        }

        var lines = cases.Where(each => each.Test is not null).Select(each => $"\n        WHEN {each.Test} THEN {each.Bin}");
        return $"CASE -- {Wording.Printable(characteristic.Name)}.{string.Concat(lines)}\n        ELSE {(characteristic.Type == ColumnType.Numeric ? "NULL" : unseen)}\n      END AS bin{number}";

        string? Words(string[] words) => words.Length == 0 ? null : $"{text} IN ({string.Join(", ", words.Select(word => word.Replace('\t', ' ').Trim(' ')).Distinct().Select(dialect.Text))})";
        string? Numbers(double[] numbers) => numbers.Length == 0 ? null : $"{value} IN ({string.Join(", ", numbers.Select(dialect.Number))})";
    }

    /// <summary>A segment's terms count only where the first bin, which routes, is that segment.</summary>
    private IEnumerable<string> Terms(Func<(double Logit, int Points), string> ofLine, Func<Scorecard, string, string> ofRawLogit)
    {
        var (number, parts) = (1, card.Parts());
        foreach (var each in card.Characteristics)
        {
            var term = each.Cross is null ? Term(each, number, ofLine, raw => ofRawLogit(parts[each.Segment ?? 0].Card, raw)) : CrossedTerm(each, number, ofLine);
            yield return $"{(each.Segment is { } segment ? $"CASE bin1 WHEN {segment + 1} THEN {term} ELSE 0 END" : term)} -- {Wording.Printable(each.Name)}.";
            number += each.Inputs().Count();
        }
    }

    /// <summary>A cell is 1000 times its first bin, plus its second.</summary>
    private string CrossedTerm(CardCharacteristic characteristic, int number, Func<(double Logit, int Points), string> ofLine)
    {
        var (cell, cells) = ($"1000 * bin{number} + bin{number + 1}", Grid.CodesOfBins(characteristic.Binning()));
        var lines = characteristic.Bins.Index().Where(bin => cells.Contains(bin.Index)).Select(bin =>
            $" WHEN {cell} IN ({string.Join(", ", cells[bin.Index].Select(codes => (1000 * (codes.First + 1)) + codes.Second + 1))}) THEN {ofLine((bin.Item.Logit, bin.Item.Points))}");
        return $"CASE{string.Concat(lines)}{(card.Unseen == UnseenRule.Refuse ? "" : $" WHEN {cell} IS NOT NULL THEN {ofLine(characteristic.Unseen(card.Unseen))}")} END";
    }

    private string Term(CardCharacteristic characteristic, int number, Func<(double Logit, int Points), string> ofLine, Func<string, string> ofRawLogit)
    {
        var lines = characteristic.Bins.Select(bin => (bin.Logit, bin.Points)).Prepend(characteristic.Unseen(card.Unseen)).Select((line, bin) => $" WHEN {bin} THEN {ofLine(line)}");
        var raw = characteristic.Slope is { } slope ? $" WHEN -1 THEN {ofRawLogit($"({dialect.Number(slope)} * number{number})")}" : "";
        return $"CASE bin{number}{raw}{string.Concat(lines)} END";
    }

    /// <summary>The scorer's arithmetic in its order. Databases round halves differently, so that is spelled out.</summary>
    private string RawPoints(Scorecard owner, string logit)
    {
        var exact = $"{dialect.Number(owner.ExactPoints(0))} - {dialect.Number(card.Scaling.Factor())} * {logit}";
        return $"CAST(SIGN({exact}) * FLOOR(ABS({exact}) + 0.5) AS INTEGER)";
    }
}
