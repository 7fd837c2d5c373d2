using System.Globalization;

namespace Scorecards.Bench;

/// <summary>
/// Online scoring with ten rules, a grade and two offers, beside the same card without them. The argument is the number
/// of rounds.
/// </summary>
internal static class PolicyBenchmark
{
    private const int Rows = 20_000;
    private const int UsualRounds = 15;
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(1);

    /// <summary>On two busy cores the rate rises for about this long, while the runtime compiles its hot code.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(20);

    private static readonly string[] Conditions =
    [
        "age < 21",
        "income < 9000",
        "amount / income > 1.5",
        "delinquencies >= 4",
        "enquiries > 7 and years_employed < 1",
        "purpose in ('gambling', 'tax')",
        "region like 'x%' or housing is null",
        "opened < '2001-01-01'",
        "pd > 0.3 and utilisation > 0.9",
        "score between 535 and 544",
    ];

    public static Task RunAsync(string[] arguments) => ServingBenchmark.OnGatewayAsync(Rows, async gateway =>
        {
            var rounds = arguments is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : UsualRounds;
            var plain = gateway.Card with { Cutoff = EstimatedBaseline.CutoffAt(gateway.Card, 540) };
            var without = await RequestsAsync(gateway, "plain", plain);
            var with = await RequestsAsync(gateway, "rules", WithPolicy(plain));
            await gateway.Load.FloodAsync(
                [.. without.Zip(with).SelectMany(pair => new[] { pair.First, pair.Second })],
                WarmUp
            );

            // In turns, so that other work on the machine falls on both alike.
            var figures = new List<(Flood Without, Flood With)>();
            while (figures.Count < rounds)
            {
                figures.Add((await gateway.FloodAsync(without, Round), await gateway.FloodAsync(with, Round)));
            }

            Report("no rules", figures.Select(each => each.Without));
            Report("ten rules", figures.Select(each => each.With));
            var byRate = Workshop.Median(figures.Select(each => each.With.Rate / each.Without.Rate));
            var byCpu = Workshop.Median(figures.Select(each => each.Without.Cpu / each.With.Cpu));
            Console.WriteLine($"The rules keep {byRate:F2} of the rate, and {byCpu:F2} by the gateway's CPU.");
        });

    private static Scorecard WithPolicy(Scorecard card)
    {
        var rules = Conditions.Select(
            (when, index) =>
                new PolicyRule(
                    $"rule {index + 1}",
                    when,
                    index < Conditions.Length - 1 ? DecisionKind.Decline : DecisionKind.Refer
                )
        );
        NamedFormula[] offers =
        [
            new("limit", "least(0.3 * income, case grade when 'A' then 20000 when 'B' then 10000 else 5000 end)"),
            new("rate", "round(0.05 + pd / 2, 3)"),
        ];
        string[] numbers = ["age", "income", "amount", "delinquencies", "enquiries", "years_employed", "utilisation"];
        string[] texts = ["purpose", "region", "housing"];
        FormulaColumn[] fields =
        [
            .. numbers.Select(name => new FormulaColumn(name, FormulaType.Number)),
            .. texts.Select(name => new FormulaColumn(name, FormulaType.Text)),
            new("opened", FormulaType.Date),
        ];
        var graded = card with { Grades = new GradeScale(GradeBasis.Pd, [0.02, 0.06], ["A", "B", "C"]) };
        return PolicyMaker.Put(graded, new PolicySpec([.. rules], offers), fields);
    }

    private static async Task<byte[][]> RequestsAsync(BenchGateway gateway, string name, Scorecard card)
    {
        var route = await gateway.PublishAsync(name, card);
        return Array.ConvertAll(gateway.Applicants, applicant => gateway.Load.Request(route, applicant));
    }

    private static void Report(string what, IEnumerable<Flood> floods)
    {
        var all = floods.ToList();
        Console.WriteLine(
            $"{what, -10}{Workshop.Median(all.Select(each => each.Rate)), 8:N0} a second, "
                + $"{Workshop.Median(all.Select(each => each.Cpu)):F0} µs of the gateway's CPU each"
        );
    }
}
