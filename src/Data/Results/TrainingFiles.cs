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

    public static void Write(Exploration results, Spec spec, string folder)
    {
        File.WriteAllBytes(Path.Combine(folder, ResultsName), Json.ToUtf8(results, new ExplorationJson(new(Json.Files.Options)).Exploration));
        File.WriteAllText(Path.Combine(folder, SpecName), SpecWriter.ToYaml(spec));
    }

    public static void Write(SimulationResults results, string folder) =>
        File.WriteAllBytes(Path.Combine(folder, ResultsName), Json.ToUtf8(results, new ExplorationJson(new(Json.Files.Options)).SimulationResults));

    /// <summary>The output of a command that fits no model, which must not replace the report of one.</summary>
    public static PendingOutput BesideNoModel(string folder) => File.Exists(Path.Combine(folder, ModelFile.Name))
        ? throw new BadInputException($"{folder} holds a model, whose report would be replaced. Give `--out` another folder.")
        : PendingOutput.ForFolder(folder);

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
            if (characteristic.Slope is { } slope)
            {
                csv.Row(characteristic.Name, "(any number: points at zero)", null, null, card.ExactPoints(0), null, null, null);
                csv.Row(characteristic.Name, "(any number: points per unit)", null, null, -card.Scaling.Factor() * slope, null, null, null);
            }

            foreach (var bin in characteristic.Bins.Where(bin => characteristic.Slope is null || bin.Range is null))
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
