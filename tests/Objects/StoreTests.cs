using Amazon.Runtime;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Scorecards.Gateway;

namespace Scorecards.Tests;

/// <summary>What the rest of the product relies on of either store, and how S3's passing faults are met.</summary>
public sealed class StoreTests(ObjectServer server) : IDisposable
{
    /// <summary>This is more than one part of an upload, and than two requests of a read.</summary>
    private const int LargeBytes = 17 << 20;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(false, 1000)]
    [InlineData(true, 0)]
    [InlineData(true, 1000)]
    [InlineData(true, LargeBytes)]
    public async Task A_file_appears_whole_or_not_at_all(bool isInS3, int length)
    {
        var folder = isInS3 ? await server.NewFolderAsync() : _work.Folder;
        var path = Stores.Combine(folder, "a b+c#é.bin");
        var content = RandomBytes(length);
        Stores.Write(path, file => file.Write("earlier"u8));
        using (var abandoned = Stores.Create(path))
        {
            abandoned.Content.Write(content);
            Assert.Equal("earlier"u8, Stores.ReadAllBytes(path));
        }

        Assert.Equal("earlier"u8, Stores.ReadAllBytes(path));
        Stores.Write(path, file => file.Write(content));
        var listed = Assert.Single(Stores.List(folder));
        Assert.Equal(Stores.Find(path), listed);
        Assert.True(Stores.ReadAllBytes(listed.ReadPath).AsSpan().SequenceEqual(content));
        Assert.True(!isInS3 || await server.UnfinishedAsync(folder) == 0);

        ScratchFolder.Delete(folder);
        Assert.Null(Stores.Find(path));
        Assert.Empty(Stores.List(folder));
    }

    [Fact]
    public async Task The_ledger_finds_its_files_in_S3()
    {
        var ledger = new Grains.LedgerFolder(await server.NewFolderAsync());
        Assert.Null(await ledger.ReadAsync("key"));
        Assert.Empty(await ledger.ListAsync("entries"));
        await ledger.WriteAsync("entries/2026-01-02/a.json", "text");
        Assert.Equal(["2026-01-02"], await ledger.ListAsync("entries"));
        Assert.Equal(["a.json"], await ledger.ListAsync("entries/2026-01-02"));
        Assert.Equal("text", await ledger.ReadAsync("entries/2026-01-02/a.json"));
    }

    [Fact]
    public async Task Any_reads_and_seeks_of_an_object_give_what_they_give_in_memory()
    {
        var content = RandomBytes(1 << 20);
        await using var stream = Stores.OpenRead(await server.PutAsync($"{await server.NewFolderAsync()}/a", content));
        using var expected = new MemoryStream(content);
        var random = new Random(1);
        for (var step = 0; step < 200; step++)
        {
            if (random.Next(3) == 0)
            {
                expected.Position = random.Next(content.Length + 1000);
                stream.Position = expected.Position;
            }

            var length = random.Next(1 << random.Next(19));
            Assert.True(Read(expected, length).AsSpan().SequenceEqual(Read(stream, length)), $"Step {step}");
        }

        static byte[] Read(Stream from, int length)
        {
            var bytes = new byte[length];
            return bytes[..from.ReadAtLeast(bytes, length, throwOnEndOfStream: false)];
        }
    }

    [Fact]
    public async Task A_folder_of_more_objects_than_one_page_is_listed_whole()
    {
        var folder = await server.NewFolderAsync();
        string[] names = ["a", "b/x", "b/y", "c", "d/x", "e", "f"];
        await Task.WhenAll(names.Select(name => server.PutAsync($"{folder}/{name}", name)));
        var store = new S3Store(S3Connection.FromEnvironment(), keysInPage: 2);
        Assert.Equal(["a", "b", "c", "d", "e", "f"], store.List(folder).Select(file => file.Name));
        store.DeleteFolder(folder);
        Assert.Empty(await server.NamesAsync(folder));
    }

    [Theory]
    [InlineData(NetworkFault.Busy)]
    [InlineData(NetworkFault.LostReply)]
    [InlineData(NetworkFault.BrokenBody)]
    public async Task A_fault_in_every_other_request_changes_nothing(NetworkFault fault)
    {
        var folder = await server.NewFolderAsync();
        var store = new FaultyNetwork(number => number % 2 == 1 ? fault : NetworkFault.None).StoreOf(
            server,
            attempts: 5
        );
        var content = RandomBytes(LargeBytes);
        using (var file = store.Create($"{folder}/a", draftFolder: null))
        {
            file.Content.Write(content);
            file.Commit();
        }

        var read = new byte[LargeBytes];
        Assert.Equal(LargeBytes, store.ReadAt(Assert.Single(store.List(folder)).ReadPath, 0, read));
        Assert.True(read.AsSpan().SequenceEqual(content));
        store.DeleteFolder(folder);
        Assert.Empty(await server.NamesAsync(folder));
    }

    [Fact]
    public async Task A_store_that_stays_busy_is_given_up_after_the_last_attempt()
    {
        var folder = await server.NewFolderAsync();
        var network = new FaultyNetwork(_ => NetworkFault.Busy);
        var fault = Assert.Throws<StoreAwayException>(() => network.StoreOf(server, attempts: 3).List(folder));
        Assert.Equal(3, network.Requests);
        Assert.Contains("failed 3 times in a row (it answered 503", fault.Message);
    }

    [Theory]
    [InlineData(NetworkFault.WebPage)]
    [InlineData(NetworkFault.StartOfList)]
    public async Task A_server_that_does_not_list_as_S3_does_is_refused(NetworkFault fault)
    {
        var folder = await server.NewFolderAsync();
        var store = new FaultyNetwork(_ => fault).StoreOf(server, attempts: 3);
        var refusal = Assert.Throws<BadInputException>(() => store.List(folder));
        Assert.Contains("names a store like S3", refusal.Message);
    }

    [Fact]
    public async Task Keys_with_two_slashes_in_a_row_are_not_passed_over()
    {
        _ = await server.NewFolderAsync();
        var store = new FaultyNetwork(_ => NetworkFault.DoubledSlash).StoreOf(server, attempts: 1);
        var refusal = Assert.Throws<BadInputException>(() => store.List("s3://lake/loans"));
        Assert.Contains("s3://lake/loans//", refusal.Message);
    }

    [Fact]
    public async Task Credentials_that_cannot_be_found_are_asked_for_by_their_settings()
    {
        _ = await server.NewFolderAsync();
        var fault = Assert.Throws<BadInputException>(() =>
            S3Connection.Open(
                server.NewConfig(),
                () => throw new AmazonClientException("Failed to resolve AWS credentials."),
                attempts: 1,
                TimeProvider.System
            )
        );
        Assert.Contains("AWS_ACCESS_KEY_ID", fault.Message);
    }

    [Fact]
    public async Task What_killed_servers_leave_in_S3_is_swept_away_after_an_hour()
    {
        var data = new DataDirectory(await server.NewFolderAsync());
        await server.PutAsync(data.PathOf("loans.csv"), "kept");
        await server.PutAsync($"{data.Drafts}/left/copy/file", "unpacked");
        using var upload = Stores.Create(data.PathOf("half.csv"));
        upload.Content.Write(RandomBytes(LargeBytes));
        using var elsewhere = Stores.Create($"{data.Root}-other/half.csv");
        elsewhere.Content.Write(RandomBytes(LargeBytes));

        var clock = new SteppedClock(DateTimeOffset.UtcNow.AddMinutes(30));
        using var sweeper = new UploadSweeper(data, clock, NullLogger<UploadSweeper>.Instance);
        await sweeper.StartAsync(Workspace.Cancellation);
        var interval = await clock.NextWaitAsync();
        Assert.Equal(["left/copy/file"], await server.NamesAsync(data.Drafts));
        Assert.Equal(1, await server.UnfinishedAsync(data.Root));

        clock.Advance(interval);
        await clock.NextWaitAsync();
        await sweeper.StopAsync(Workspace.Cancellation);
        Assert.Empty(await server.NamesAsync(data.Drafts));
        Assert.Contains("loans.csv", await server.NamesAsync(data.Root));
        Assert.Equal(0, await server.UnfinishedAsync(data.Root));
        Assert.Equal(1, await server.UnfinishedAsync($"{data.Root}-other"));
    }

    [Fact]
    public async Task A_sign_in_that_one_gateway_sealed_is_opened_by_another()
    {
        var folder = await server.NewFolderAsync();
        using var first = Gateway();
        using var second = Gateway();
        var state = first.GetDataProtector("sign-in").Protect("under way");
        Assert.Equal("under way", second.GetDataProtector("sign-in").Unprotect(state));
        Assert.Single(await server.NamesAsync(folder));

        ServiceProvider Gateway() =>
            new ServiceCollection()
                .AddDataProtection()
                .AddKeyManagementOptions(keys => keys.XmlRepository = new StoredSignInKeys(folder))
                .Services.BuildServiceProvider();
    }

    private static byte[] RandomBytes(int length)
    {
        var bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        return bytes;
    }
}
