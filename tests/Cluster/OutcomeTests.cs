using System.Text.Json.Nodes;

namespace Scorecards.Tests;

[Collection(SharedServer.Name)]
public sealed class OutcomeTests(SharedServer server) : IDisposable
{
    private readonly Api _api = server.Api;
    private readonly Workspace _work = new();

    [Fact]
    public async Task A_posting_with_any_fault_stores_nothing_and_names_the_place()
    {
        var model = await DecideAsync("a", "b/2", "007");
        (string Body, int Status, string Phrase)[] faults =
        [
            ("""{"reference":"x","booked":true}""", 422, "Outcome 2: \"x\""),
            ("""{"reference":"a","booked":true,"bad":false}""", 422, "another outcome"),
            ("""{"reference":"007"}""", 422, "says nothing"),
            ("""{"booked":true}""", 422, "`reference` must be"),
            ("""{"reference":"007","bad":"no"}""", 400, "`bad` must be true, false"),
            ("""{"reference":"007","boked":true}""", 400, "only fields"),
            ("""{"\ud800":true}""", 400, "not valid Unicode"),
            ("null", 400, "must be an object"),
        ];
        foreach (var (body, status, phrase) in faults)
        {
            var reply = await _api.PostAsync($"{model}/outcomes", $$"""[{"reference":"a","bad":true},{{body}}]""");
            reply.Refused(status, "Outcome 2", phrase);
        }

        (await PostFileAsync(model, "reference,booked,bad\na,1,1\n7,1,0\n")).Refused(
            "row 2",
            "\"7\"",
            "nothing was stored"
        );
        (await PostFileAsync(model, "reference,booked,bad\na,1,1\n007,1,2\n")).Refused("row 2", "column \"bad\"");
        (await PostFileAsync(model, "loan,booked,bad\na,1,1\n")).Refused("no column \"reference\"");
        Assert.Null((await _api.GetAsync($"{model}/decisions/a")).Json["outcome"]);
        (await _api.PostAsync("/v1/models/nobody/outcomes", "[]")).Refused(404);
        (await _api.GetAsync($"{model}/performance?from=2026-13")).Refused(422, "not a month");
        (await _api.GetAsync($"{model}/sample")).Refused(404, "KeepInputs");
    }

    [Fact]
    public async Task An_outcome_is_unknown_until_posted_and_a_change_to_it_is_audited()
    {
        var model = await DecideAsync("a", "b/2", "007");
        var bookings = "Loan;Booked\na;yes\nb/2;yes\n007;no\n";
        var run = await PostFileAsync(model, bookings, "--reference", "loan");
        Assert.Contains("3 added", run.Succeeded().Out);
        Assert.Contains("only which loans were booked", run.Out);
        var figures = (await _api.GetAsync($"{model}/performance")).Json["versions"]![0]!;
        Assert.Equal((0, 2), (figures.Number("goods"), figures.Number("unknown")));
        Assert.Null(figures["badRate"]);
        Assert.True((bool)figures["months"]![0]!["unfinished"]!);

        var desk = await _api.WithRolesAsync("score");
        var posted = await desk.PostAsync($"{model}/outcomes", new { reference = "b/2", bad = false });
        Assert.Equal(1, posted.Json.Number("added"));
        Assert.Contains("3 unchanged", (await PostFileAsync(model, bookings, "--reference", "loan")).Out);
        Assert.Empty((await _api.GetAsync($"{model}/corrections")).Json.Items());
        posted = await desk.PostAsync(
            $"{model}/outcomes",
            new[]
            {
                new
                {
                    reference = "b/2",
                    booked = true,
                    bad = true,
                },
            }
        );
        Assert.Equal(1, posted.Json.Number("corrected"));

        Assert.True((bool)(await desk.GetAsync($"{model}/decisions/b/2")).Json.At("outcome.bad"));
        Assert.Equal("correct-outcomes", (await _api.GetAsync($"{model}/audit")).Json[0]!.Text("action"));
        Assert.Matches("b/2 +good +bad", (await CommandAsync("corrections", model)).Succeeded().Out);

        (await CommandAsync("erase", model, "b/2")).Succeeded();
        (await CommandAsync("show", model, "b/2")).Refused("no decision");
        (await _api.SendAsync("DELETE", $"{model}/decisions/b/2")).Refused(404);
        Assert.Empty((await _api.GetAsync($"{model}/corrections")).Json.Items());
        var trail = await _api.GetAsync($"{model}/audit");
        Assert.Equal("erase-decision", trail.Json[0]!.Text("action"));
        Assert.DoesNotContain("b/2", trail.Text);
    }

    [Fact]
    public async Task Kept_inputs_are_replayed_and_train_the_next_card_with_its_rejects()
    {
        const string Model = "/v1/models/retail";
        await using var served = await Served.StartAsync(["--Scorecards:Decisions:KeepInputs=true"]);
        var api = served.Api;
        var table = ExampleModels.Table.Take(..2500);
        var card = await _work.TrainAsync(Repository.Example, ExampleModels.Spec + "cutoff: { approvalRate: 0.7 }");
        await api.PublishAsync("retail", card.Model);
        await api.PublishAsync("retail", await ExampleModels.SecondAsync());
        (await api.SendAsync("PUT", $"{Model}/challenger", new { version = 2 })).Succeeded();

        // The last applicant alone has two fields, of which one is named like a column of the sample's own.
        var fields = table.Select([.. table.Header.Except(["bad", "id"])]);
        JsonNode[] applicants =
        [
            .. table["id"].Select((id, row) => ExampleModels.Applicant(fields, row, ("reference", id))),
        ];
        applicants[^1]["Outcome"] = "=pending";
        applicants[^1]["trend"] = "-";
        var replies = (await api.PostAsync($"{Model}/score", new JsonArray(applicants).ToJsonString())).Json.Items();
        var truth = table["bad"];
        string[] expected =
        [
            .. replies.Select((reply, row) => ExpectedOutcome(reply.Text("decision"), truth[row], row)),
        ];
        var outcomes = table["id"]
            .Zip(expected, (reference, outcome) => new { reference, outcome })
            .Where(each => each.outcome is "good" or "bad")
            .Select(each => new
            {
                each.reference,
                booked = true,
                bad = each.outcome == "bad",
            });
        (await api.PostAsync($"{Model}/outcomes", outcomes)).Succeeded();

        var path = _work.NewPath(".csv");
        var saved = (await api.CommandAsync("decisions", "sample", "retail", "--out", path)).Succeeded();
        Assert.Contains("unfinished", saved.Error);
        var sample = TextTable.Read(path);
        Assert.Equal(
            table["id"].Zip(expected, table["housing"]).Order(),
            sample["reference"].Zip(sample["outcome"], sample["housing"]).Order()
        );
        Assert.Equal("'=pending", Assert.Single(sample["input_Outcome"], cell => cell != ""));
        Assert.Equal("-", Assert.Single(sample["trend"], cell => cell != ""));
        var next = await _work.TrainAsync(path, saved.Out[saved.Out.IndexOf("target:", StringComparison.Ordinal)..]);
        Assert.Equal(expected.Count(outcome => outcome == "rejected"), next.Results["rejects"]!.Number("rows"));
        Assert.Subset(fields.Header.ToHashSet(), next.Selected().ToHashSet());
        (await api.CommandAsync("decisions", "sample", "retail", "--verbatim", "--out", path)).Succeeded();
        Assert.Equal("=pending", Assert.Single(TextTable.Read(path)["input_Outcome"], cell => cell != ""));

        // The challenger scored these very applicants as they came, so a replay must find the same.
        var live = (await api.GetAsync($"{Model}/performance")).Json["challengers"]![0]!;
        var replayed = (await api.GetAsync($"{Model}/versions/2/replay")).Json[0]!;
        Assert.All(["applicants", "championGini", "challengerGini", "challengerMeanPd"], key =>
            replayed.Number(key).Near(live.Number(key))
        );
        (await api.CommandAsync("decisions", "replay", "retail", "1", "--out", path)).Succeeded();
        var scores = TextTable.Read(path);
        Assert.Equal(replies.Length, scores.Rows.Count);
        Assert.Equal(scores["score"], scores["replay_score"]);
        Assert.Contains("unfinished", (await api.CommandAsync("decisions", "performance", "retail")).Succeeded().Out);

        static string ExpectedOutcome(string decision, string bad, int row) =>
            (decision, row % 50, bad) switch
            {
                ("decline", _, _) => "rejected",
                (_, 0, _) => "",
                (_, _, "1") => "bad",
                _ => "good",
            };
    }

    public void Dispose() => _work.Dispose();

    private async Task<string> DecideAsync(params string[] references)
    {
        var model = await server.NewModelAsync();
        var applicants = references.Select((reference, row) => ExampleModels.Applicant(row, ("reference", reference)));
        (await _api.PostAsync($"{model}/score", new JsonArray([.. applicants]).ToJsonString())).Succeeded();
        return model;
    }

    private Task<Run> CommandAsync(string command, string model, params string[] arguments) =>
        _api.CommandAsync(["decisions", command, model.Split('/')[^1], .. arguments]);

    private Task<Run> PostFileAsync(string model, string text, params string[] options) =>
        CommandAsync("outcomes", model, [_work.Save(text), .. options]);
}
