using System.Text.Json;

namespace Scorecards.Data;

/// <summary>model.json. It holds no time, host or path, so equal runs give equal bytes.</summary>
internal static class ModelFile
{
    public const string Name = "model.json";

    public static byte[] ToUtf8(Scorecard card) => Json.ToUtf8(card, Json.Files.Scorecard);

    public static string ToText(Scorecard card) => System.Text.Encoding.UTF8.GetString(ToUtf8(card));

    /// <summary>The SHA-256 of the file as this program writes it, by which reports and exports name their model.</summary>
    public static string Fingerprint(Scorecard card) => Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(ToUtf8(card)));

    /// <param name="path">A model file, or the folder that training wrote.</param>
    public static string PathOf(string path) => Directory.Exists(path) ? Path.Combine(path, Name) : path;

    /// <inheritdoc cref="PathOf"/>
    public static Scorecard Load(string path) => Parse(TextEncodings.ReadAllText(PathOf(path), "model", Limits.ModelBytes), PathOf(path));

    public static Scorecard Parse(string json, string file)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("formatVersion", out var version)
                || version.ValueKind != JsonValueKind.Number || version.GetDouble() < 1 || !root.TryGetProperty("intercept", out _) && version.GetDouble() <= Scorecard.CurrentFormat)
            {
                throw Broken(file, "it has no `formatVersion` of 1 or more, or no `intercept`");
            }

            if (version.GetDouble() > Scorecard.CurrentFormat)
            {
                throw new BadInputException($"{file} has `formatVersion` {version}, from a later release; this one reads up to version {Scorecard.CurrentFormat}. Upgrade the program.");
            }

            var card = JsonSerializer.Deserialize(json, Json.Files.Scorecard)!;
            return CardCheck.Fault(card) is { } fault ? throw Broken(file, fault) : card;
        }
        catch (JsonException fault)
        {
            var cause = fault.Message.Split(" Path:")[0].Split(" LineNumber:")[0].Replace("Scorecards.Core.", "", StringComparison.Ordinal).TrimEnd('.');
            throw Broken($"{file}, line {fault.LineNumber + 1}", Wording.Printable($"its JSON is wrong{(fault.Path is null ? "" : $" at {fault.Path}")} ({cause})"));
        }
    }

    private static BadInputException Broken(string place, string fault) =>
        new($"{place}: this is not a sound model: {fault}.\nUse the {Name} that `train` wrote. To change a card, edit its spec.yaml and train again.");
}
