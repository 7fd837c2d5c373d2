using System.Text;

namespace Scorecards.Grains;

/// <summary>The ledger's small text files, on a disk or in S3. A name is a path within the folder.</summary>
internal sealed class LedgerFolder(string root)
{
    /// <summary>Returns null if there is no such file.</summary>
    public Task<string?> ReadAsync(string name) =>
        ReachAsync(() =>
            Stores.IsFile(PathOf(name)) ? Encoding.UTF8.GetString(Stores.ReadAllBytes(PathOf(name))) : null
        );

    /// <summary>The names directly inside a folder, in order, without the drafts of files.</summary>
    public Task<string[]> ListAsync(string folder) =>
        ReachAsync<string[]>(() =>
            [.. Stores.List(PathOf(folder)).Select(file => file.Name).Where(name => !name.StartsWith('.'))]
        );

    /// <summary>Returns once the whole file would outlive a power cut.</summary>
    public Task WriteAsync(string name, string text) =>
        ReachAsync(() =>
        {
            var slash = name.LastIndexOf('/');
            Stores.CreateFolder(slash < 0 ? root : PathOf(name[..slash]));
            using var file = Stores.Create(PathOf(name));
            file.Content.Write(Encoding.UTF8.GetBytes(text));
            file.CommitDurably(root);
            return true;
        });

    public string PathOf(string name) => name.Split('/').Aggregate(root, Stores.Combine);

    private static async Task<T> ReachAsync<T>(Func<T> work)
    {
        try
        {
            return await Task.Run(work);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or StoreAwayException)
        {
            throw new RefusedException(
                Refusal.Unavailable,
                $"The ledger cannot be reached ({fault.Message.TrimEnd('.')}). Try again once that is mended."
            );
        }
    }
}
