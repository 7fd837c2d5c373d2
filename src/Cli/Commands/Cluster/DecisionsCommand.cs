using System.CommandLine;
using System.Text.Json;
using Scorecards.Contracts;
using Scorecards.Gateway;

namespace Scorecards.Cli;

internal sealed class DecisionsCommand : GatewayCommand
{
    private const double LeastShownP = 0.001;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private readonly Argument<string> _name = new("name") { Description = "The model's name in the registry." };
    private readonly Argument<string> _reference = new("reference") { Description = "The application's reference." };
    private readonly Argument<int> _version = new("version") { Description = "The version to score with." };
    private readonly Argument<string> _file = new("file") { Description = "A table of references and outcomes." };
    private readonly Option<string> _referenceColumn = Column("reference", "references");
    private readonly Option<string> _bookedColumn = Column("booked", "whether a loan was made");
    private readonly Option<string> _badColumn = Column("bad", "whether it went bad");
    private readonly Option<string> _from = new("--from") { Description = "The first month of decisions, as 2026-01." };
    private readonly Option<string> _to = new("--to") { Description = "The last month of decisions." };
    private readonly Option<string> _months = new("--months")
    {
        Description = "The outcome window, before whose end a month is unfinished. Default: the gateway's setting.",
    };
    private readonly Option<string> _sample = new("--out") { Description = "The CSV file to write.", Required = true };
    private readonly Option<bool> _verbatim = new("--verbatim")
    {
        Description =
            "Put no apostrophe before a text that starts as a formula. Do not open that file in a spreadsheet.",
    };
    private readonly Option<string> _scores = new("--out") { Description = "A CSV file for each applicant's scores." };

    public DecisionsCommand(Terminal terminal)
        : base("decisions", "Posts the outcomes of stored decisions, and shows how they turned out.", terminal)
    {
        Has(new Command("show", "Shows a decision and its outcome, as JSON.") { _name, _reference }, ShowAsync);
        Has(
            new Command("outcomes", "Posts or corrects outcomes from a file, all of them or none.")
            {
                _name,
                _file,
                _referenceColumn,
                _bookedColumn,
                _badColumn,
            },
            PostAsync
        );
        Has(new Command("corrections", "Shows who corrected which outcome, newest first.") { _name }, CorrectionsAsync);
        Has(
            new Command("performance", "Shows Gini, calibration and overrides by version and month.")
            {
                _name,
                _from,
                _to,
                _months,
            },
            PerformanceAsync
        );
        Has(
            new Command("replay", "Scores the stored applicants with another version.")
            {
                _name,
                _version,
                _from,
                _to,
                _months,
                _scores,
            },
            ReplayAsync
        );
        Has(
            new Command("sample", "Saves the stored applicants as a development sample.")
            {
                _name,
                _from,
                _to,
                _months,
                _verbatim,
                _sample,
            },
            SampleAsync
        );
        Has(new Command("erase", "Erases a decision, with its inputs and outcome.") { _name, _reference }, EraseAsync);
    }

    private static Option<string> Column(string name, string content) =>
        new($"--{name}") { Description = $"The column of {content}. Default: {name}." };

    /// <summary>Each option that was given becomes the part of the query that has its name.</summary>
    private static string Query(ParseResult parsed, params Option<string>[] options) =>
        string.Join(
            '&',
            from option in options
            let value = parsed.GetValue(option)
            where value is not null
            select $"{option.Name.TrimStart('-')}={Uri.EscapeDataString(value)}"
        );

    private static string Words(LoanOutcome outcome) =>
        outcome switch
        {
            { Booked: null } => "not known",
            { Booked: false } => "not booked",
            { Bad: null } => "booked",
            { Bad: true } => "bad",
            _ => "good",
        };

    private static string Rate(double? share) => share is { } known ? Wording.Percent(known) : "";

    private static string Significance(double? p) => p < LeastShownP ? $"p < {LeastShownP}" : $"p = {p:F3}";

    private string PathOf(ParseResult parsed) => $"models/{ModelName.Checked(parsed.GetRequiredValue(_name))}";

    private string DecisionPathOf(ParseResult parsed) =>
        $"{PathOf(parsed)}/decisions/{Uri.EscapeDataString(parsed.GetRequiredValue(_reference))}";

    private async Task ShowAsync(ParseResult parsed, GatewayClient gateway, CancellationToken cancellation) =>
        Say(
            JsonSerializer.Serialize(
                await gateway.GetAsync<JsonElement>(DecisionPathOf(parsed), cancellation),
                Indented
            )
        );

    private async Task EraseAsync(ParseResult parsed, GatewayClient gateway, CancellationToken cancellation)
    {
        await gateway.DeleteAsync(DecisionPathOf(parsed), cancellation);
        Say("Erased.");
    }

    private async Task PostAsync(ParseResult parsed, GatewayClient gateway, CancellationToken cancellation)
    {
        var file = parsed.GetRequiredValue(_file);
        if (!Stores.IsFile(file))
        {
            throw new BadInputException(
                $"There is no file {file}. Give a table with the columns reference, booked and bad."
            );
        }

        var columns = Query(parsed, _referenceColumn, _bookedColumn, _badColumn);
        var posted = await gateway.SendAsync<OutcomesPosted>(
            HttpMethod.Post,
            $"{PathOf(parsed)}/outcomes?file={Uri.EscapeDataString(Path.GetFileName(file))}&{columns}",
            HttpContent () => new StreamContent(Stores.OpenRead(file)),
            cancellation
        );
        Say($"Outcomes: {posted.Added:N0} added, {posted.Corrected:N0} corrected, {posted.Unchanged:N0} unchanged.");
        if (posted.Warning is not null)
        {
            Say($"warning: {posted.Warning}");
        }
    }

    private async Task CorrectionsAsync(ParseResult parsed, GatewayClient gateway, CancellationToken cancellation)
    {
        var route = $"{PathOf(parsed)}/corrections?limit=1000";
        Table(
            "No outcome has been corrected.",
            ["Time (UTC)", "By", "Reference", "Was", "Now"],
            await gateway.GetAsync<OutcomeCorrection[]>(route, cancellation),
            each => [Time(each.At), each.Actor, each.Reference, Words(each.Was), Words(each.Now)]
        );
    }

    private async Task PerformanceAsync(ParseResult parsed, GatewayClient gateway, CancellationToken cancellation)
    {
        var route = $"{PathOf(parsed)}/performance?{Query(parsed, _from, _to, _months)}";
        var performance = await gateway.GetAsync<ModelPerformance>(route, cancellation);
        Table(
            "There are no decisions. One is stored when a request for a score carries `reference`.",
            ["Version", "Month", "Decisions", "Goods", "Bads", "Unknown", "Gini", "Bad rate", "Mean pd", ""],
            [.. performance.Versions.SelectMany(version => version.Months!.Append(version))],
            each =>
                [
                    each.Version,
                    each.Month ?? "all",
                    each.Decisions,
                    each.Goods,
                    each.Bads,
                    each.Unknown,
                    $"{each.Gini:F3}",
                    Rate(each.BadRate),
                    Rate(each.MeanPd),
                    each.Unfinished ? "unfinished" : "",
                ]
        );
        Array.ForEach(performance.Versions, SayOverrides);
        Array.ForEach(performance.Challengers, SayComparison);
    }

    private void SayOverrides(DecisionFigures version)
    {
        var (declined, approved, _) = version.Overrides;
        var badRate = declined.BadRate is null ? "" : $", with a bad rate of {Rate(declined.BadRate)}";
        Say(
            $"\nVersion {version.Version}: {declined.Count:N0} declined but booked{badRate}; "
                + $"{approved.Count:N0} approved but not booked."
        );
        if (version.Warning is not null)
        {
            Say($"warning: {version.Warning}");
        }
    }

    private void SayComparison(PairedFigures pair)
    {
        var gini = pair.GiniDifference is null
            ? "A Gini needs both goods and bads."
            : $"Gini {pair.ChallengerGini:F3} against {pair.ChampionGini:F3} ({Significance(pair.PValue)}).";
        var refused = pair.ChallengerRefused == 0 ? "" : $" It could not score {pair.ChallengerRefused:N0} more.";
        var age = pair.Unfinished ? " Some months are unfinished." : "";
        Say(
            $"\nVersion {pair.Challenger} on {Wording.Count(pair.Applicants, "applicant")} that version "
                + $"{pair.Champion} decided: {gini}{refused}{age}"
        );
        Table(
            "There are no decisions to compare.",
            [$"Version {pair.Champion}", $"Version {pair.Challenger}", "Applicants", "Goods", "Bads", "Bad rate"],
            pair.Swaps,
            swap => [swap.Champion, swap.Challenger, swap.Count, swap.Goods, swap.Bads, Rate(swap.BadRate)]
        );
    }

    private async Task ReplayAsync(ParseResult parsed, GatewayClient gateway, CancellationToken cancellation)
    {
        var route = $"{PathOf(parsed)}/versions/{parsed.GetRequiredValue(_version)}/replay";
        var query = Query(parsed, _from, _to, _months);
        Array.ForEach(await gateway.GetAsync<PairedFigures[]>($"{route}?{query}", cancellation), SayComparison);
        if (parsed.GetValue(_scores) is { } file)
        {
            await SaveAsync(gateway, $"{route}/scores?{query}", file, cancellation);
            Say($"Scores: {file}");
        }
    }

    private async Task SampleAsync(ParseResult parsed, GatewayClient gateway, CancellationToken cancellation)
    {
        var file = parsed.GetRequiredValue(_sample);
        var query = Query(parsed, _from, _to, _months);
        var verbatim = parsed.GetValue(_verbatim);
        await SaveAsync(gateway, $"{PathOf(parsed)}/sample?verbatim={verbatim}&{query}", file, cancellation);
        var performance = await gateway.GetAsync<ModelPerformance>(
            $"{PathOf(parsed)}/performance?{query}",
            cancellation
        );
        var young = performance.Versions.SelectMany(version => version.Months!).Where(month => month.Unfinished);
        if (young.Min(month => month.Month) is { } first)
        {
            await Terminal.Error.WriteLineAsync(
                $"warning: The months from {first} are unfinished, so they have too many bads and rejects for their "
                    + "goods. End the sample before them with `--to`."
            );
        }

        Say($"Sample: {file}\nTo train on it with reject inference, start the spec with:\n\n{SampleCsv.Spec}");
    }
}
