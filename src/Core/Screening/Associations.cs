using MathNet.Numerics.LinearAlgebra;

namespace Scorecards.Core;

internal sealed record CorrelatedPair(string First, string Second, double Correlation, double PValue);

/// <param name="Vif">Absent for a column that repeats others exactly.</param>
internal sealed record Inflation(string Name, double? Vif = null);

/// <summary>How the candidates that passed screening alone are related to each other, by their WOE or raw numbers.</summary>
/// <param name="Pairs">The most correlated first: all of them for up to 45 candidates.</param>
internal sealed record Associations(CorrelatedPair[] Pairs, Inflation[] Inflation, Cluster[]? Clusters = null)
{
    private const int MostPairs = 1000;

    /// <summary>Measures them, and adds to <paramref name="leftOut"/> those that the spec finds redundant.</summary>
    public static async Task<Associations> ScreenAsync(
        IPortfolio portfolio, BinnedSample binned, Predictor[] predictors, string[] forced, Spec spec, Dictionary<string, string> leftOut, CancellationToken cancellation)
    {
        if (predictors.Length == 0)
        {
            return new Associations([], []);
        }

        var (design, total) = (new Design(binned.Development, [.. predictors.Select(predictor => predictor.Summary())]), binned.Outcomes.Development);
        var correlations = Correlations.Of(await LikelihoodPoint.AtAsync(portfolio, design, design.NullModel(total), cancellation));
        string[] names = [.. predictors.Select(predictor => predictor.Name)];
        var pairs = names.Index().SelectMany(first => Enumerable.Range(first.Index + 1, names.Length - first.Index - 1).Select(j => (first.Item, Second: names[j], R: correlations[first.Index, j])))
            .OrderByDescending(pair => Math.Abs(pair.R)).Take(MostPairs)
            .Select(pair => new CorrelatedPair(pair.Item, pair.Second, pair.R, Bivariate.CorrelationPValue(pair.R, total.Weight / design.Sample.DesignEffect)));
        var clusters = spec.Clustering is { } rules ? new VariableClustering(correlations, rules).Run(names) : null;

        if (spec.Clustering?.Keep == ClusterKeep.Best)
        {
            foreach (var (cluster, member) in clusters!.SelectMany(cluster => cluster.Members.Skip(1).Select(member => (cluster, member))).Where(each => !forced.Contains(each.member.Name)))
            {
                leftOut[member.Name] = $"clustered: {Wording.Quote(cluster.Members[0].Name)} stands for its cluster";
            }
        }

        // Strongest first, so that of a redundant set the strongest stays.
        List<int> kept = [.. Enumerable.Range(0, names.Length).Where(j => !leftOut.ContainsKey(names[j]))
            .OrderByDescending(j => forced.Contains(names[j])).ThenByDescending(j => Tolerance.Round(predictors[j].Table.Iv))];
        DropCorrelated(correlations, kept, names, forced, spec.Screening?.MaxCorrelation, leftOut);
        DropInflated(correlations, kept, names, forced, spec.Screening?.MaxVif, leftOut);
        return new Associations([.. pairs], [.. names.Zip(Correlations.Vifs(correlations), (name, vif) => new Inflation(name, vif))], clusters);
    }

    private static void DropCorrelated(Matrix<double> correlations, List<int> kept, string[] names, string[] forced, double? most, Dictionary<string, string> leftOut)
    {
        for (var i = 1; most is not null && i < kept.Count; i++)
        {
            var (weaker, partner) = (kept[i], kept.Take(i).MaxBy(j => Math.Abs(correlations[kept[i], j])));
            if (Math.Abs(correlations[weaker, partner]) > most && !forced.Contains(names[weaker]))
            {
                leftOut[names[weaker]] = $"correlated: {correlations[weaker, partner]:F2} with the stronger {Wording.Quote(names[partner])}";
                kept.RemoveAt(i--);
            }
        }
    }

    /// <summary>One at a time, the weakest of those above the limit.</summary>
    private static void DropInflated(Matrix<double> correlations, List<int> kept, string[] names, string[] forced, double? most, Dictionary<string, string> leftOut)
    {
        while (most is not null && Correlations.Vifs(correlations.Among(kept)) is var vifs
            && Enumerable.Range(0, kept.Count).LastOrDefault(i => !(vifs[i] <= most) && !forced.Contains(names[kept[i]]), -1) is >= 0 and var weakest)
        {
            leftOut[names[kept[weakest]]] = $"collinear: its VIF of {vifs[weakest]?.ToString("F1", null) ?? "infinity"} is above {Wording.Number(most.Value)}";
            kept.RemoveAt(weakest);
        }
    }
}
