namespace Scorecards.Contracts;

/// <summary>
/// Who asks for a change. A call that is repeated with the same <paramref name="Id"/> takes effect once.
/// </summary>
/// <param name="RequiresApproval">
/// The gateway's own <see cref="RegistrySettings.RequireApproval"/>, which binds even a silo that lacks the setting.
/// </param>
[GenerateSerializer, Immutable, Alias("change")]
internal sealed record Change(string Actor, string Id, bool RequiresApproval = false)
{
    public static Change By(string actor) => new(actor, Guid.NewGuid().ToString("N"));
}
