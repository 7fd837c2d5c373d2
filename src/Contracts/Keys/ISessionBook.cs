namespace Scorecards.Contracts;

/// <summary>A browser that has signed in, either with a key or through the identity provider.</summary>
/// <param name="KeyHash">Of the key, whose roles it has for as long as the key is in force.</param>
/// <param name="Subject">As the provider names the user.</param>
[GenerateSerializer, Immutable, Alias("browser-session")]
internal sealed record BrowserSession(string? KeyHash, string Subject, string[] Roles);

/// <summary>Sessions by the SHA-256 of their cookie, which is itself never stored.</summary>
[Alias("session-book")]
internal interface ISessionBook : IGrainWithIntegerKey
{
    [Alias("open")]
    Task OpenAsync(string hash, BrowserSession session, TimeSpan lifetime);

    /// <summary>Null once it has expired or been closed.</summary>
    [Alias("find")]
    Task<BrowserSession?> FindAsync(string hash);

    [Alias("close")]
    Task CloseAsync(string hash);
}
