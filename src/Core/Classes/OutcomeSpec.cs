namespace Scorecards.Core;

/// <summary>A model of more than two outcomes.</summary>
/// <param name="Levels">Empty to take them from the data, which must then be numbers.</param>
internal sealed record OutcomeSpec(OutcomeType Type, string[] Levels, Slopes Slopes, Versus? Versus)
{
    /// <summary>The spec with the levels settled against the table, and with `bad` and `good` parting them for pd.</summary>
    public static async Task<Spec> SettleAsync(IPortfolio portfolio, TableSchema table, Spec spec, RunLog log, CancellationToken cancellation)
    {
        RefuseUnsupported(spec);
        var (outcome, place) = (spec.Outcome!, $"{table.Name}, column {Wording.Quote(spec.Target!)}");
        var (reader, listed) = (new CellReader(ColumnReading.Levels(spec.Target!, spec.For(spec.Target!).Missing)), Array.ConvertAll(outcome.Levels, Target.KeyOf));
        var found = (await portfolio.AskAsync(new CountValues(spec.Target!), cancellation)).Values
            .Where(value => listed.Contains(Target.KeyOf(value.Text)) || reader.Read(value.Text).Kind != CellKind.Missing)
            .ExceptBy(spec.Indeterminate.Select(Target.KeyOf), value => Target.KeyOf(value.Text)).ToList();
        var levels = listed.Length > 0 ? outcome.Levels
            : found.TrueForAll(value => NumberText.TryParse(Target.KeyOf(value.Text), out _)) ? [.. found.Select(value => Target.KeyOf(value.Text)).OrderBy(key => double.Parse(key, System.Globalization.CultureInfo.InvariantCulture))]
            : throw new BadInputException($"{place}: the order of {Wording.List(found.Select(value => value.Text))} is not known.\nList them as `levels` under `outcome`, from the best to the worst.");
        var keys = Array.ConvertAll(levels, Target.KeyOf);
        if (keys.Length is < 3 or > ClassModel.MostLevels || keys.Distinct().Count() < keys.Length)
        {
            throw new BadInputException($"{place}: `outcome` needs 3 to {ClassModel.MostLevels} different levels, and there are {Wording.List(levels)}.\nFor goods and bads, leave `outcome` out.");
        }

        if (found.Find(value => !keys.Contains(Target.KeyOf(value.Text))) is { } stray)
        {
            throw new BadInputException($"{stray.Place}, column {Wording.Quote(spec.Target!)}: {Wording.Quote(stray.Text)} is none of the levels {Wording.List(levels, ClassModel.MostLevels)}.\nCorrect it, or list it under `levels` or `indeterminate`.");
        }

        if (levels.ExceptBy(found.Select(value => Target.KeyOf(value.Text)), Target.KeyOf).FirstOrDefault() is { } absent)
        {
            throw new BadInputException($"{place}: no row has the level {Wording.Quote(absent)}.\nCheck its spelling under `levels`, or remove it.");
        }

        var bad = spec.Bad.Length > 0 ? Array.ConvertAll(spec.Bad, Target.KeyOf) : [keys[^1]];
        if (bad.Except(keys).Any() || bad.Contains(keys[0]) || (outcome.Type != OutcomeType.Multinomial && keys[^bad.Distinct().Count()..].Except(bad).Any()))
        {
            throw new BadInputException($"`bad` must be {(outcome.Type == OutcomeType.Multinomial ? "among the later" : "the last")} of the levels {Wording.List(levels, ClassModel.MostLevels)}.\nPut the best level first, and the worst last.");
        }

        log.Note($"pd is the probability of {Wording.List(bad)}. `bad` in the spec chooses those levels.");
        return spec with { Outcome = outcome with { Levels = levels }, Bad = bad, Good = [.. keys.Except(bad)] };
    }

    private static void RefuseUnsupported(Spec spec)
    {
        (bool IsUsed, string Key)[] choices =
        [
            (spec.Segments is not null, "segments"), (spec.Rejects is not null, "rejects"), (spec.Constraints.Length > 0, "constraints"), (spec.AgeRule is not null, "ageRule"),
            (spec.Bootstrap > 0, "bootstrap"), (spec.Folds > 0, "folds"), (spec.PopulationBadRate is not null, "populationBadRate"), (spec.Ridge.IsAskedFor, "ridge"),
            (spec.BasePoints is not null, "basePoints"), (spec.Characteristics.Values.Any(column => column.Points is not null), "points"),
            (spec.Coding == Coding.Joint || spec.Characteristics.Values.Any(column => column.Coding == Coding.Joint), "coding: joint"),
        ];
        if (Array.Find(choices, choice => choice.IsUsed).Key is { } key)
        {
            throw new BadInputException($"`{key}` is for an outcome of good and bad. Remove it, or remove `outcome`.");
        }
    }
}
