using System.Text;

namespace Scorecards.Data;

/// <summary>What databases spell differently. A column may be typed or hold text, so each dialect reads both.</summary>
internal abstract class SqlDialect
{
    public static IReadOnlyDictionary<string, SqlDialect> All { get; } =
        new Dictionary<string, SqlDialect> { ["postgres"] = new Postgres(), ["sqlite"] = new Sqlite(), ["sqlserver"] = new SqlServer() };

    public abstract string Title { get; }

    public virtual string Identifier(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public virtual string Text(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>A literal that is read as a double.</summary>
    public virtual string Number(double value) => double.IsFinite(value)
        ? Wording.Number(value)
        : throw new BadInputException($"SQL for {Title} cannot express an infinite special code.\nRemove it from `special`: infinity falls in the outer bin.");

    /// <summary>Makes a sum of literals a double.</summary>
    public virtual string Double(double value) => $"CAST({Number(value)} AS DOUBLE PRECISION)";

    /// <summary>A column as unpadded text, with spaces for tabs, that compares letter for letter.</summary>
    public abstract string AsText(string column);

    /// <summary>A column as a double, or NULL where it is no number.</summary>
    public abstract string AsNumber(string column);

    /// <summary>The part of a name by which the database tells it from others.</summary>
    public virtual string Significant(string name) => name;

    private sealed class Postgres : SqlDialect
    {
        private const int LongestName = 63;

        public override string Title => "PostgreSQL";

        // What a backslash means in a plain literal depends on a setting.
        public override string Text(string text) => text.Contains('\\') ? "E" + base.Text(text.Replace(@"\", @"\\", StringComparison.Ordinal)) : base.Text(text);

        public override string AsText(string column) => $"BTRIM(REPLACE(CAST({column} AS TEXT), CHR(9), ' ')) COLLATE \"C\"";

        public override string AsNumber(string column) =>
            $"CASE WHEN {AsText(column)} ~* '^[-+]?(([0-9]+[.]?[0-9]*|[.][0-9]+)(e[-+]?[0-9]+)?|inf|infinity)$' THEN CAST(CAST({column} AS TEXT) AS DOUBLE PRECISION) END";

        public override string Significant(string name) => Convert.ToHexString([.. Encoding.UTF8.GetBytes(name).Take(LongestName)]);
    }

    private sealed class Sqlite : SqlDialect
    {
        public override string Title => "SQLite";

        public override string AsText(string column) => $"TRIM(REPLACE(CAST({column} AS TEXT), CHAR(9), ' ')) COLLATE BINARY";

        // CAST makes 0 of any word, but a comparison with a number converts only text that is one.
        public override string AsNumber(string column) =>
            $"CASE WHEN CAST({column} AS NUMERIC) = {column} THEN CAST({column} AS REAL) "
            + $"WHEN LOWER(TRIM({column})) IN ('inf', '+inf', 'infinity') THEN 9E999 WHEN LOWER(TRIM({column})) IN ('-inf', '-infinity') THEN -9E999 END";
    }

    private sealed class SqlServer : SqlDialect
    {
        private const int LongestName = 128;

        public override string Title => "SQL Server";

        public override string Identifier(string name) => name.Length <= LongestName
            ? $"[{name.Replace("]", "]]", StringComparison.Ordinal)}]"
            : throw new BadInputException($"SQL Server cannot express the name {Wording.Quote(name)}: its limit is {LongestName} characters.\nRename the column, and train again.");

        // A backslash before a line break would continue the line.
        public override string Text(string text) => "N" + base.Text(text).Replace("\\\n", "\\' + N'\n", StringComparison.Ordinal).Replace("\\\r", "\\' + N'\r", StringComparison.Ordinal);

        // Without an exponent a literal is a decimal, whose sums are rounded.
        public override string Number(double value) => base.Number(value) is var text && text.Contains('E') ? text : text + "E0";

        public override string Double(double value) => Number(value);

        public override string AsText(string column) => $"LTRIM(RTRIM(REPLACE(CAST({column} AS NVARCHAR(MAX)), CHAR(9), ' '))) COLLATE Latin1_General_100_BIN2";

        public override string AsNumber(string column) => $"TRY_CAST({column} AS FLOAT)";
    }
}
