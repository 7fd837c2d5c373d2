using Scorecards.Core.Basics;
using Scorecards.Core.Card;
using Scorecards.Core.Formulas;
using Scorecards.Core.Rows;
using Scorecards.Core.Specs;

namespace Scorecards.Core.Validation;

/// <summary>Puts a policy on a finished card. No bin or point changes, so neither does any score.</summary>
internal static class PolicyMaker
{
    public const string NoCutoff =
        "The model has rules but no cut-off, so an applicant whom no rule takes gets no decision.";

    /// <summary>Refuses a misspelt name in a spec's policy, so that no card is built only to be thrown away.</summary>
    public static void RequireNames(TableSchema table, Spec spec)
    {
        PolicyInputs.RequireNames(table, spec.Validation.Grades, FormulasOf(spec));
        foreach (var column in spec.Policy.Changeable ?? [])
        {
            table.Require(column.Name, "listed under `changeable`");
        }
    }

    /// <summary>
    /// The card with the spec's rules, offers, changeable columns, gain and loss, and all that they read.
    /// </summary>
    /// <param name="run">Its table has the derived columns of the card and of the spec.</param>
    public static async Task<Scorecard> PutAsync(Run run, Scorecard card, Spec spec)
    {
        var hadPolicy = !PolicySpec.Of(card).IsEmpty();
        card = spec.Policy.Over(card) with { Profit = spec.Validation.Profit ?? card.Profit };
        if (!hadPolicy && spec.Policy.IsEmpty() && card.Profit?.HasFormulas() != true)
        {
            return card;
        }

        var formulas = FormulasOf(spec);
        var inputs = await PolicyInputs.SettleAsync(run, card, spec, formulas);
        card = Tidied(card with { Derivation = inputs.Stored });
        card = card with { Changeable = Usable(run, card, spec) };
        PolicyCheck.Require(card);
        await WarnAsync(run, card, formulas);
        return card;
    }

    /// <summary>The same with no table at hand, for a card whose new formulas read the given raw columns.</summary>
    /// <param name="fields">The raw columns that the card does not know yet.</param>
    public static Scorecard Put(Scorecard card, PolicySpec policy, FormulaColumn[] fields)
    {
        card = policy.Over(card);
        RefuseProtected(card, card.Protected ?? [], card.Derivation);
        var known = new KnownColumns(card, ofTable: null);
        var (derived, raw) = known.Behind(PolicyFormula.Of(card.Policy, card.Offers));
        var derivedKeys = (card.Derivation?.Columns ?? []).Select(column => TextKey.OfName(column.Name));
        var ownKeys = (card.Derivation?.Inputs ?? []).Select(input => TextKey.OfName(input.Name)).Concat(derivedKeys);
        var others = card.Inputs().Select(KnownColumns.AsInput).Concat(fields);
        FormulaColumn[] inputs = [.. others.ExceptBy(ownKeys, input => TextKey.OfName(input.Name))];
        string[] names = [.. (card.Derivation?.Inputs ?? []).Concat(inputs).Select(input => input.Name)];
        if (raw.ExceptBy(names.Select(TextKey.OfName), TextKey.OfName).FirstOrDefault() is { } unknown)
        {
            var orGrade = TextKey.OfName(unknown) == PolicyScope.Grade.Name ? ", and its grades have no names" : "";
            throw new BadInputException(
                $"The model has no field {Wording.Quote(unknown)}{orGrade}. {Wording.Suggest(unknown, names)}\n"
                    + "If applicants are to send a new field, give its type under `fields`."
            );
        }

        var coded = Array.ConvertAll(derived, column => known.WithCodes(column, given: []));
        card = Tidied(card with { Derivation = known.With(inputs, coded) });
        PolicyCheck.Require(card);
        return card;
    }

    private static PolicyFormula[] FormulasOf(Spec spec) =>
        [.. PolicyFormula.Of(spec.Policy.Rules, spec.Policy.Offers), .. PolicyFormula.Of(spec.Validation.Profit)];

    /// <summary>Drops the raw columns that no formula reads, such as those of a rule that was removed.</summary>
    private static Scorecard Tidied(Scorecard card)
    {
        var derivation = card.Derivation!;
        var scope = new PolicyScope(derivation, card.Grades);
        PolicyFormula[] formulas = [.. PolicyFormula.Of(card.Policy, card.Offers), .. PolicyFormula.Of(card.Profit)];
        Expression[] expressions =
        [
            .. formulas.Select(scope.Check),
            .. scope.Derivation.Columns.Select(column => column.Expression),
            .. RowFilter.Conditions(derivation.Compile(), card.Exclusions ?? []),
        ];
        var read = scope.Derivation.InputsOf(expressions).Select(input => input.Column).ToHashSet();
        var isNeeded = read.Count + derivation.Columns.Length > 0 || card.Exclusions is not null;
        return card with
        {
            Derivation = isNeeded ? derivation with { Inputs = Array.FindAll(derivation.Inputs, read.Contains) } : null,
        };
    }

    /// <summary>Selection may leave a changeable column out of the card, which is no fault of the spec.</summary>
    private static ChangeableColumn[]? Usable(Run run, Scorecard card, Spec spec)
    {
        if (card.Changeable is not { } listed)
        {
            return null;
        }

        var guarded = (card.Protected ?? []).Concat(spec.Protected).Append(spec.AgeRule).OfType<string>();
        RefuseProtected(card, guarded, run.Table.Derivation);
        var uses = new ColumnUses(card);
        var isUsed = listed.ToLookup(column => uses.IsUsed(column.Name));
        foreach (var column in isUsed[false])
        {
            run.Log.Warn($"Neither the card nor a rule reads {Wording.Quote(column.Name)}, so it is not changeable.");
        }

        return isUsed[true].Any() ? [.. isUsed[true]] : null;
    }

    /// <summary>To change a date of birth is to change an age, so a tie by formula counts in both directions.</summary>
    private static void RefuseProtected(Scorecard card, IEnumerable<string> guarded, Derivation? derivation)
    {
        var names = new FormulaNames(derivation?.Columns ?? []);
        foreach (var column in (card.Changeable ?? []).Select(each => each.Name))
        {
            if (guarded.FirstOrDefault(each => IsBehind(each, column) || IsBehind(column, each)) is not { } trait)
            {
                continue;
            }

            var isItself = TextKey.OfName(trait) == TextKey.OfName(column);
            var tie = isItself ? "" : $" is tied by a formula to {Wording.Quote(trait)}, which";
            throw new BadInputException(
                $"{Wording.Quote(column)}{tie} is protected, so no applicant may be told to change it. "
                    + "Remove it from `changeable`."
            );
        }

        bool IsBehind(string source, string column)
        {
            var (formulas, raw) = names.Behind(column);
            var sources = formulas.Select(formula => formula.Name).Concat(raw);
            return sources.Select(TextKey.OfName).Contains(TextKey.OfName(source));
        }
    }

    /// <param name="formulas">Those that the spec has brought.</param>
    private static async Task WarnAsync(Run run, Scorecard card, PolicyFormula[] formulas)
    {
        var scope = new PolicyScope(card.Derivation, card.Grades);
        var expressions = Array.ConvertAll(formulas, scope.Check);
        PercentComparisons.Warn(expressions, scope.Derivation, run.Log);
        await UnmatchedTexts.WarnAsync(expressions, _ => run);
        foreach (var name in PolicyScope.Results(card.Grades).Select(result => result.Name))
        {
            if (run.Table.Find(name) is not null && Array.Exists(formulas, formula => formula.Reads(name)))
            {
                run.Log.Note(
                    $"In the policy, `{name}` is the card's own, and not the column of that name in {run.Table.Name}. "
                        + "To read the column, give it another name under `derive`."
                );
            }
        }

        var read = (CompiledPolicy.Of(card)?.Inputs ?? []).Select(input => input.Column.Name).Distinct().ToList();
        var names = new FormulaNames(card.Derivation?.Columns ?? []);
        if (Among(card.Target.Column) is [_, ..] outcomes && card.History is null)
        {
            run.Log.Warn(
                $"The policy reads {Wording.List(outcomes)}, from which the outcome comes. An applicant may lack it."
            );
        }

        if (Among(card.Protected ?? []) is [_, ..] traits)
        {
            run.Log.Note(
                $"The policy reads {Wording.List(traits)}, which is protected. Check that the law allows this."
            );
        }

        if (card is { Policy: not null, Cutoff: null })
        {
            run.Log.Warn($"{NoCutoff} Add `cutoff` to the spec.");
        }

        string[] Among(params string[] columns) =>
            [.. read.IntersectBy(names.Behind(columns).Raw.Select(TextKey.OfName), TextKey.OfName)];
    }
}
