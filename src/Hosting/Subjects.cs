namespace Scorecards.Hosting;

internal static class Subjects
{
    /// <summary>The groups of settings under Scorecards that subjects read for themselves, with <see cref="SettingsReader"/>.</summary>
    public static readonly string[] Sections = ["Kafka", "Behaviour"];
}
