namespace Scorecards.Data;

/// <summary>The top-level keys of a spec that bear on validation and the cut-off.</summary>
internal static class ValidationSpecYaml
{
    public static ValidationSpec Read(Func<string, SpecNode?> key) => new();

    public static (string Key, object? Value)[] Write(ValidationSpec spec) => [];
}
