namespace Scorecards.Data;

/// <summary>The files of a training run, but for the report, which is drawn from results.json.</summary>
internal static class TrainingFiles
{
    public const string ResultsName = "results.json";
    public const string ReportName = "report.html";
    public const string CardName = "scorecard.csv";
    public const string SpecName = "spec.yaml";

    public static void Write(Training training, string folder)
    {
        File.WriteAllBytes(Path.Combine(folder, ModelFile.Name), ModelFile.ToUtf8(training.Card));
        File.WriteAllBytes(Path.Combine(folder, ResultsName), Json.ToUtf8(training.Results, Json.Files.Results));
        File.WriteAllText(Path.Combine(folder, SpecName), SpecWriter.ToYaml(training.Spec));
        WriteCard(training.Card, Path.Combine(folder, CardName));
    }

    private static void WriteCard(Scorecard card, string path)
    {
        using var csv = new CsvWriter(File.Create(path));
        csv.Row("characteristic", "bin", "lower", "upper", "points", "woe", "goods", "bads");
        if (card.Scaling.Intercept == InterceptPlacement.Base)
        {
            csv.Row("(base points)", null, null, null, card.BasePoints, null, null, null);
        }

        foreach (var characteristic in card.Characteristics)
        {
            foreach (var bin in characteristic.Bins)
            {
                csv.Row(characteristic.Name, bin.Label(), bin.Range?[0], bin.Range?[1], bin.Points, bin.Woe, bin.Goods, bin.Bads);
            }

            if (card.Unseen != UnseenRule.Refuse && Bin.UnseenLabel(characteristic.Type, characteristic.Bins) is { } label)
            {
                csv.Row(characteristic.Name, label, null, null, characteristic.Unseen(card.Unseen).Points, null, 0, 0);
            }
        }
    }
}
