using System.Data.Common;
using Npgsql;

namespace Scorecards.Storage;

internal sealed class PostgresDatabase : Database
{
    /// <summary>
    /// The operator's string overrides these. Npgsql's own would let one silo take all of PostgreSQL's 100 connections,
    /// complain of a Kerberos library that small images lack, and leave a silo that hangs or loses power holding its locks.
    /// </summary>
    private const string Defaults = "Maximum Pool Size=20;Timeout=5;Max Auto Prepare=64;GSS Encryption Mode=Disable;Options='-c idle_in_transaction_session_timeout=10s';";

    private const string IdleTooLong = "25P03";

    private readonly NpgsqlDataSource _source;

    public PostgresDatabase(string connectionString)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(Defaults + connectionString);
            _source = string.IsNullOrWhiteSpace(settings.Host) ? throw new ArgumentException("No host.") : NpgsqlDataSource.Create(settings);
        }
        catch (Exception fault) when (fault is ArgumentException or KeyNotFoundException or FormatException)
        {
            // The fault's own message may quote the password.
            throw new BadInputException("Scorecards:Database is not a PostgreSQL connection string. Write it as Host=db;Database=scorecards;Username=scorecards;Password=...");
        }
    }

    public override SqlText Now { get; } = new("(extract(epoch from clock_timestamp()) * 1000)::bigint");

    public override SqlText ForUpdate { get; } = new("for update");

    public override SqlText Serial { get; } = new("bigint generated always as identity primary key");

    public override SqlText Bytes { get; } = new("bytea");

    public override SqlText LockSchema { get; } = new("select pg_advisory_xact_lock(hashtext('scorecards migrations'))");

    public override SqlText StoreUncompressed(string table, string column) => new($"alter table {table} alter column {column} set storage external;");

    public override ValueTask DisposeAsync() => _source.DisposeAsync();

    protected override async ValueTask<DbConnection> OpenAsync() => await _source.OpenConnectionAsync();

    protected override bool IsOutage(DbException fault)
    {
        // The connection is sound, and only the statement lost out. Npgsql does not count an operator's statement_timeout as transient.
        if (fault.SqlState is PostgresErrorCodes.QueryCanceled or PostgresErrorCodes.DeadlockDetected or PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.LockNotAvailable)
        {
            return true;
        }

        // After a failover the old primary is read-only, and after a restart every pooled connection is dead.
        var isOutage = fault.IsTransient || fault.InnerException is System.Net.Sockets.SocketException
            || fault.SqlState is PostgresErrorCodes.ReadOnlySqlTransaction or PostgresErrorCodes.AdminShutdown or PostgresErrorCodes.CrashShutdown or IdleTooLong;
        if (isOutage)
        {
            _source.Clear();
        }

        return isOutage;
    }
}
