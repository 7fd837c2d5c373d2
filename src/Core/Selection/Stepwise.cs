namespace Scorecards.Core;

/// <summary>
/// Makes the one move that lowers AIC most, until none does. One X'VX prices all moves; only those that could be
/// the best are refitted. No step leaves a coefficient of the wrong sign.
/// </summary>
/// <param name="forced">Coefficients that stay in, whatever their sign.</param>
internal sealed class Stepwise(IPortfolio portfolio, Design all, int[] forced, RunLog log)
{
    public const string WrongSign = "wrong sign: beside the others, its safer bins would earn fewer points";

    /// <summary>Refits of one step beyond which a near tie is settled by the estimates.</summary>
    private const int MostContenders = 3;

    private readonly Dictionary<string, string> _reasons = [];
    private readonly HashSet<int> _unfittable = [];

    public async Task<SelectionTrail> SelectAsync(SelectionMethod method, bool keepSigns, Tally total, CancellationToken cancellation)
    {
        var model = await StartAsync(method == SelectionMethod.None ? [.. forced.Union(Enumerable.Range(1, all.Terms.Length))] : forced, total, cancellation);
        var steps = new List<SelectionStep>();
        if (keepSigns)
        {
            model = await RemoveWrongSignsAsync(model, steps, cancellation);
        }

        while (method == SelectionMethod.Stepwise && await BestStepAsync(model, cancellation) is var (next, taken))
        {
            model = next;
            steps.AddRange(taken);
            taken.ForEach(step => log.Progress($"  {(step.Action == SelectionAction.Add ? '+' : '-')} {Wording.Printable(step.Name)} (AIC {step.Aic:N1})"));
        }

        ExplainOutsiders(model);
        return new SelectionTrail(model.Members, [.. model.Members.Select(j => model.Beta[j])], [.. steps], _reasons);
    }

    private async Task<Submodel> StartAsync(int[] wanted, Tally total, CancellationToken cancellation)
    {
        var model = await Submodel.FitAsync(portfolio, all, [0], all.NullModel(total), cancellation);
        List<int> members = [0];
        foreach (var j in wanted)
        {
            if (Aliasing.Explain(all, model.Fit.Point, members, j) is { } reason)
            {
                log.Warn($"Column {Wording.Quote(all.NameOf(j))} is dropped, being {reason}.");
            }
            else
            {
                members.Add(j);
            }
        }

        return members.Count == 1 ? model : Converged(await Submodel.FitAsync(portfolio, all, [.. members.Order()], model.Beta, cancellation));
    }

    private static Submodel Converged(Submodel model) => model.Fit.Status == FitStatus.Converged ? model : throw model.Fit.Refusal();

    private async Task<(Submodel Model, List<SelectionStep> Steps)?> BestStepAsync(Submodel model, CancellationToken cancellation)
    {
        (Submodel Model, List<SelectionStep> Steps)? best = null;
        var contenders = 0;
        foreach (var move in model.Moves().Where(IsAllowed).OrderBy(move => Math.Round(move.AicChange, 6)))
        {
            // The score and Wald statistics are seldom further than this from the likelihood ratio.
            var toBeat = best?.Model.Aic ?? model.Aic;
            if (model.Aic + move.AicChange - (0.1 * move.ChiSquare) - 0.05 >= toBeat || contenders == MostContenders)
            {
                break;
            }

            if (await TryAsync(model, move, cancellation) is { } tried && tried.Model.Aic < toBeat - 1e-6)
            {
                best = tried;
            }

            contenders += best is null ? 0 : 1;
        }

        return best;
    }

    private bool IsAllowed(Move move) =>
        !forced.Contains(move.Coefficient) && !_unfittable.Contains(move.Coefficient) && (move.Action == SelectionAction.Remove || move.Start[move.Coefficient] < 0);

    private async Task<(Submodel Model, List<SelectionStep> Steps)?> TryAsync(Submodel model, Move move, CancellationToken cancellation)
    {
        var name = all.NameOf(move.Coefficient);
        var after = await model.AfterAsync(portfolio, move, cancellation);
        if (after.Fit.Status != FitStatus.Converged)
        {
            _unfittable.Add(move.Coefficient);
            _reasons[name] = $"cannot be fitted: with it, {after.Fit.Failure()}";
            log.Warn($"Column {Wording.Quote(name)} is left out: with it, {after.Fit.Failure()}. Merge its bins that have no goods or no bads.");
            return null;
        }

        List<SelectionStep> steps = [new SelectionStep(move.Action, name, after.Aic)];
        return (await RemoveWrongSignsAsync(after, steps, cancellation), steps);
    }

    /// <summary>A sound WOE coefficient is negative. Of several that are not, the least significant goes first.</summary>
    private async Task<Submodel> RemoveWrongSignsAsync(Submodel model, List<SelectionStep> steps, CancellationToken cancellation)
    {
        while (model.Members.Skip(1).Except(forced).Where(j => model.Beta[j] >= 0).ToList() is [_, ..] wrong)
        {
            var removal = model.Moves().Where(move => wrong.Contains(move.Coefficient)).MinBy(move => move.ChiSquare)!;
            model = Converged(await model.AfterAsync(portfolio, removal, cancellation));
            steps.Add(new SelectionStep(SelectionAction.Remove, all.NameOf(removal.Coefficient), model.Aic, "wrong sign"));
        }

        return model;
    }

    private void ExplainOutsiders(Submodel model)
    {
        var moves = model.Moves().ToDictionary(move => move.Coefficient);
        foreach (var j in Enumerable.Range(1, all.Terms.Length).Except(model.Members))
        {
            _reasons.TryAdd(all.NameOf(j), moves.GetValueOrDefault(j) switch
            {
                null => Aliasing.Explain(all, model.Fit.Point, model.Members, j) ?? "aliased: it nearly repeats the characteristics in the model",
                { } move when move.Start[j] >= 0 => WrongSign,
                { AicChange: < -0.5 } => "not selected: it would give another characteristic the wrong sign",
                { } move => $"not selected: it would not lower AIC (score chi-square {move.ChiSquare:F2})",
            });
        }
    }
}
