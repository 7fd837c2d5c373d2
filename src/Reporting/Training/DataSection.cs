namespace Scorecards.Reporting;

internal static class DataSection
{
    public static Html Render(Results results)
    {
        var data = results.Data;
        var facts = Parts.Facts(
            ("Source", $"{data.Name}"),
            ("Fingerprint", $"<code>{data.Fingerprint}</code> (XXH128)"),
            ("Rows", $"{data.Rows:N0}: {data.Goods:N0} good, {data.Bads:N0} bad, {data.Indeterminates:N0} indeterminate, {data.WithoutTarget:N0} with no target"),
            ("Bad", $"{data.Target.Column} is {Wording.List(data.Target.Bad)}"),
            ("Good", $"{data.Target.Column} is {Wording.List(data.Target.Good)}"),
            ("Weight", $"{data.Weight ?? "none"}"),
            ("Hold-out", $"{data.Holdout}"),
            ("Program", $"Scorecards {results.Version}; spec.yaml beside this report repeats the run"));
        return $"{facts}{Parts.Findings(results.Findings.Where(finding => finding.Severity == Severity.Note))}";
    }
}
