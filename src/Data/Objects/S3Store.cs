using System.Buffers;
using System.Net;
using Amazon.S3;
using Amazon.S3.Model;

namespace Scorecards.Data;

/// <summary>S3, or a store like it. A folder is a prefix up to a slash, and exists while it holds a key.</summary>
/// <param name="keysInPage">This is lowered only to try many pages on few objects.</param>
internal sealed class S3Store(S3Connection connection, int keysInPage = 1000) : IStore
{
    /// <summary>A request that breaks off is made again whole, so none is very long.</summary>
    private const int LongestRange = 8 << 20;

    private const int DeletesAtOnce = 16;
    private const string UseMarker = ".in-use";

    /// <summary>Hadoop marks a folder with an empty object whose name ends so.</summary>
    private const string FolderMarker = "_$folder$";

    public StoredFile? Find(string path)
    {
        var address = S3Address.Parse(path);
        if (address.Version is { } version)
        {
            return new StoredFile(path, version.Length, DateTimeOffset.MinValue, version.Tag, path);
        }

        // An empty object may only mark the folder of its name.
        var (file, isDenied) = address.Key == address.Prefix ? (null, false) : Head(address);
        if (file is { Length: > 0 })
        {
            return file;
        }

        // The reply to a listing also tells what that to HEAD cannot, such as that there is no such bucket.
        var first = ListPage(address, delimiter: null, next: null, mostKeys: 1);
        if (first.S3Objects is [_, ..] || address.Key.Length == 0)
        {
            return Folder(path);
        }

        if (isDenied)
        {
            // The reply to a read says why, or that there is no such key.
            return IsAbsent(path) ? null : Head(address).File;
        }

        return file;
    }

    public List<StoredFile> List(string folder)
    {
        var address = S3Address.Parse(folder);
        var files = new List<StoredFile>();
        var folders = new HashSet<string>();
        foreach (var page in ListPages(address, delimiter: "/"))
        {
            if (page.CommonPrefixes?.Contains(address.Prefix + '/') == true)
            {
                throw new BadInputException(
                    $"There are objects under {address with { Key = address.Prefix }}/, with two slashes in a row, and "
                        + "it is not clear whether they belong to the folder.\nMove them, or name each object."
                );
            }

            var objects = page.S3Objects?.Where(each => !IsFolderMarker(each.Key)) ?? [];
            files.AddRange(
                objects.Select(each => File(address with { Key = each.Key }, each.Size, each.ETag, each.LastModified))
            );
            folders.UnionWith(page.CommonPrefixes?.Select(key => $"{address with { Key = key[..^1] }}") ?? []);
        }

        return
        [
            .. files
                .Where(file => file.Length > 0 || !folders.Contains(file.Path))
                .Concat(folders.Select(Folder))
                .Where(entry => entry.Name is not ("" or "." or ".."))
                .OrderBy(entry => entry.Path, StringComparer.Ordinal),
        ];
    }

    public Stream OpenRead(string path)
    {
        if (Find(path) is not { IsFolder: false } file)
        {
            throw new FileNotFoundException($"{path} does not exist.");
        }

        return new ReadAheadStream(this, file);
    }

    public int ReadAt(string path, long offset, Span<byte> bytes)
    {
        var address = S3Address.Parse(path);
        var wanted = (int)Math.Clamp((address.Version?.Length ?? long.MaxValue) - offset, 0, bytes.Length);
        var buffer = ArrayPool<byte>.Shared.Rent(Math.Min(wanted, LongestRange));
        var done = 0;
        while (done < wanted)
        {
            var start = offset + done;
            var range = buffer.AsMemory(0, Math.Min(wanted - done, LongestRange));
            var read = connection.Ask(address, (s3, patience) => GetAsync(s3, address, start, range, patience));
            range.Span[..read].CopyTo(bytes[done..]);
            done += read;
            if (read < range.Length)
            {
                break;
            }
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return done;
    }

    public NewFile Create(string path, string? draftFolder) => new S3Upload(connection, S3Address.Parse(path));

    public void Delete(string path) => S3Connection.Await(() => DeleteAsync(S3Address.Parse(path)));

    public void CreateFolder(string folder) { }

    /// <summary>Objects are deleted singly, since stores differ in the checksum that they ask of a batch.</summary>
    public void DeleteFolder(string folder)
    {
        var address = S3Address.Parse(folder);
        var keys = ListPages(address, delimiter: null).SelectMany(page => page.S3Objects ?? []).ToList();
        foreach (var batch in keys.Chunk(DeletesAtOnce))
        {
            S3Connection.Await(() => Task.WhenAll(batch.Select(each => DeleteAsync(address with { Key = each.Key }))));
        }
    }

    public void MarkUsed(string folder)
    {
        using var marker = Create(Stores.Combine(folder, UseMarker), draftFolder: null);
        marker.Commit();
    }

    public DateTimeOffset LastUsed(string folder) =>
        List(folder).Select(entry => entry.ChangedAt).DefaultIfEmpty().Max();

    public void DiscardUnfinished(string root, string draftFolder, DateTimeOffset since) =>
        new UnfinishedUploads(connection).Discard(S3Address.Parse(root), since);

    private static bool IsFolderMarker(string key) =>
        key.EndsWith('/') || key.EndsWith(FolderMarker, StringComparison.Ordinal);

    private static StoredFile Folder(string path) =>
        new(path, Length: 0, DateTimeOffset.MinValue, Version: "", path) { IsFolder = true };

    private static StoredFile File(S3Address address, long? length, string? tag, DateTime? modified)
    {
        var version = new ObjectVersion(length ?? 0, Unquoted(tag));

        // A listing may give fractions of a second, which the reply about one object never does.
        var seconds = new DateTimeOffset(modified?.ToUniversalTime() ?? DateTime.UnixEpoch).ToUnixTimeSeconds();
        var changedAt = DateTimeOffset.FromUnixTimeSeconds(seconds);
        var fixedAddress = address with { Version = version };
        return new StoredFile($"{address}", version.Length, changedAt, version.Tag, fixedAddress.ReadPath());
    }

    private static string Unquoted(string? tag) => tag?.Trim('"') ?? "";

    private static async Task<int> GetAsync(
        IAmazonS3 s3,
        S3Address address,
        long start,
        Memory<byte> range,
        CancellationToken patience
    )
    {
        var request = new GetObjectRequest
        {
            BucketName = address.Bucket,
            Key = address.Key,
            ByteRange = new ByteRange(start, start + range.Length - 1),
            EtagToMatch = address.Version is { Tag: not "" and var tag } ? $"\"{tag}\"" : null,
        };
        try
        {
            using var reply = await s3.GetObjectAsync(request, patience);
            var length = (int)Math.Min(reply.ContentLength, range.Length);

            // Not every store honours If-Match, so the reply is checked too.
            if (address.Version is { } version && (Unquoted(reply.ETag) != version.Tag || length < range.Length))
            {
                throw S3Faults.Changed(address);
            }

            if (start > 0 && reply.ContentRange is null)
            {
                throw S3Faults.NotLikeS3(address, "does not serve ranges of an object");
            }

            await reply.ResponseStream.ReadExactlyAsync(range[..length], patience);
            return length;
        }
        catch (AmazonS3Exception fault) when (fault.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
        {
            if (address.Version is not null)
            {
                throw S3Faults.Changed(address);
            }

            return 0;
        }
    }

    private (StoredFile? File, bool IsDenied) Head(S3Address address) =>
        connection.Ask<(StoredFile?, bool)>(address, async (s3, patience) =>
        {
            try
            {
                var reply = await s3.GetObjectMetadataAsync(address.Bucket, address.Key, patience);
                return (File(address, reply.ContentLength, reply.ETag, reply.LastModified), false);
            }
            catch (AmazonS3Exception fault) when (!S3Faults.IsPassing(fault))
            {
                return (null, fault.StatusCode != HttpStatusCode.NotFound);
            }
        });

    private bool IsAbsent(string path)
    {
        try
        {
            ReadAt(path, offset: 0, stackalloc byte[1]);
            return false;
        }
        catch (FileNotFoundException)
        {
            return true;
        }
    }

    private IEnumerable<ListObjectsV2Response> ListPages(S3Address folder, string? delimiter)
    {
        string? next = null;
        do
        {
            var page = ListPage(folder, delimiter, next, keysInPage);
            if (page.IsTruncated == true && string.IsNullOrEmpty(page.NextContinuationToken))
            {
                throw S3Faults.NotLikeS3(folder, "lists only some of the objects, with no way to get the rest");
            }

            yield return page;
            next = page.IsTruncated == true ? page.NextContinuationToken : null;
        } while (next is not null);
    }

    private ListObjectsV2Response ListPage(S3Address folder, string? delimiter, string? next, int mostKeys)
    {
        var request = new ListObjectsV2Request
        {
            BucketName = folder.Bucket,
            Prefix = folder.Prefix,
            Delimiter = delimiter,
            ContinuationToken = next,
            MaxKeys = mostKeys,
        };
        return connection.Ask(folder, (s3, patience) => s3.ListObjectsV2Async(request, patience));
    }

    private Task<DeleteObjectResponse> DeleteAsync(S3Address address) =>
        connection.AskAsync(address, (s3, patience) => s3.DeleteObjectAsync(address.Bucket, address.Key, patience));
}
