using Scorecards.Storage;

namespace Scorecards.Tests;

public sealed class SqliteStorageTests : StorageTests
{
    private readonly ScratchFolder _folder = new();

    private string File => Path.Combine(_folder.Path, "test.db");

    [Fact]
    public void A_second_silo_is_refused_the_file() => Assert.Contains("Scorecards:Database", Assert.Throws<BadInputException>(() => new SqliteDatabase(File)).Message);

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _folder.Dispose();
    }

    internal override Task<Database> OpenAsync() => Task.FromResult<Database>(new SqliteDatabase(File));
}

public sealed class PostgresStorageTests(PostgresStorageTests.SharedPostgres server) : StorageTests, IClassFixture<PostgresStorageTests.SharedPostgres>
{
    internal override async Task<Database> OpenAsync() => new PostgresDatabase(await (await server.StartAsync()).NewDatabaseAsync());

    [Fact]
    public async Task A_statement_that_the_server_times_out_may_be_tried_again()
    {
        await using var database = new PostgresDatabase((await server.StartAsync()).ConnectionString + ";Options=-c statement_timeout=200");
        Assert.Equal(Contracts.Refusal.Unavailable, (await Assert.ThrowsAsync<Contracts.RefusedException>(() => database.ExecuteAsync($"select pg_sleep(20)"))).Why);
    }

    /// <summary>Started by the first test, so that a machine without PostgreSQL skips and does not fail.</summary>
    public sealed class SharedPostgres : IAsyncDisposable
    {
        private Postgres? _postgres;

        public ValueTask DisposeAsync() => _postgres?.DisposeAsync() ?? ValueTask.CompletedTask;

        internal async Task<Postgres> StartAsync()
        {
            if (_postgres is null)
            {
                await (_postgres = new Postgres()).StartAsync();
            }

            return _postgres;
        }
    }
}
