using System.Text.Json.Nodes;
using Scorecards.Scoring;

namespace Scorecards.Tests;

[Collection(SharedServer.Name)]
public sealed class OnlinePolicyTests(SharedServer server)
{
    private Api Api => server.Api;

    private static IEnumerable<JsonObject> Applicants =>
        Enumerable.Range(0, LoanDesk.Later.Rows.Count).Select(row => ExampleModels.Applicant(LoanDesk.Later, row));

    [Fact]
    public async Task The_API_decides_as_DuckDB_does_and_stores_what_it_said()
    {
        var route = await PublishAsync(await LoanDesk.ModelAsync());
        var replies = (await Api.PostAsync($"{route}/score", Applicants)).Json.Items();
        await LoanDesk.AssertDecidedAsync(replies.Select(LoanDesk.ResultsOf));

        var offered = Array.FindIndex(replies, reply => reply["rule"] is not null && reply["product"] is not null);
        var applicant = Applicants.ElementAt(offered);
        applicant["reference"] = "r1";
        var first = (await Api.PostAsync($"{route}/score", applicant)).Json;
        var again = (await Api.PostAsync($"{route}/score", applicant)).Json;
        var stored = (await Api.GetAsync($"{route}/decisions/r1")).Json;
        Assert.All([first, again, stored], reply =>
            Assert.Equal(LoanDesk.ResultsOf(replies[offered]), LoanDesk.ResultsOf(reply))
        );

        applicant.Remove("reference");
        applicant.Remove("age");
        (await Api.PostAsync($"{route}/score", applicant)).Refused(422, "lacks \"age\"");
        Assert.Equal(
            LoanDesk.Results[3..6],
            (await Api.GetAsync($"{route}/versions/1/inputs")).Json["offers"]!.Texts()
        );
    }

    [Fact]
    public async Task A_replay_decides_as_DuckDB_does()
    {
        await using var served = await Served.StartAsync(["--Scorecards:Decisions:KeepInputs=true"]);
        using var work = new Workspace();
        foreach (var model in new[] { await LoanDesk.PlainModelAsync(), await LoanDesk.ModelAsync() })
        {
            (await served.Api.CommandAsync("publish", work.Save(model, ".json"), "--name", "desk")).Succeeded();
        }

        var applicants = Applicants.ToList();
        foreach (var (row, applicant) in applicants.Index())
        {
            applicant["reference"] = $"r{row:D6}";
        }

        (await served.Api.PostAsync("/v1/models/desk/score", applicants)).Succeeded();
        var path = work.NewPath(".csv");
        (await served.Api.CommandAsync("decisions", "replay", "desk", "2", "--out", path)).Succeeded();

        var replayed = TextTable.Read(path);
        var expected = await LoanDesk.ExpectedAsync();
        foreach (var column in new[] { "grade", "decision", "rule", "product" })
        {
            Assert.Equal(expected[column], replayed[$"replay_{column}"]);
        }
    }

    [Fact]
    public async Task A_policy_is_stored_on_a_version_as_the_next_one()
    {
        var whole = await PublishAsync(await LoanDesk.ModelAsync());
        var body = (await Api.GetAsync($"{whole}/versions/1/policy")).Json.AsObject();
        body.Remove("grades");
        body["policy"]![4]!["when"] = "bureau = 'z' or pd > 0.6";

        var plain = await LoanDesk.PlainModelAsync();
        var route = await PublishAsync(plain);
        (await Api.PostAsync($"{route}/versions/1/policy", body)).Refused(422, "no field", "`fields`");
        body["fields"] = new JsonObject
        {
            ["age"] = "numeric",
            ["opened"] = "date",
            ["bureau"] = "categorical",
        };
        (await Api.PostAsync($"{route}/versions/1/policy?latest=7", body)).Refused(409);
        (await (await Api.WithRolesAsync("score")).PostAsync($"{route}/versions/1/policy", body)).Refused(403);
        var published = (await Api.PostAsync($"{route}/versions/1/policy", body)).Json;
        Assert.Equal((2, 1), (published.Number("version"), published.Number("champion")));
        Assert.Equal("publish", (await Api.GetAsync($"{route}/audit")).Json[0]!.Text("action"));

        (await Api.SendAsync("PUT", $"{route}/champion", new { version = 2 })).Succeeded();
        var renamed = LoanDesk.Later.Rename("grade", "bureau");
        var applicants = renamed.Rows.Select((_, row) => ExampleModels.Applicant(renamed, row));
        await LoanDesk.AssertDecidedAsync(
            (await Api.PostAsync($"{route}/score", applicants)).Json.Items().Select(LoanDesk.ResultsOf)
        );

        (await Api.PostAsync($"{route}/versions/2/policy", """{ "policy": [], "offers": {} }""")).Succeeded();
        Assert.Equal(plain, (await Api.GetAsync($"{route}/versions/3")).Text);
    }

    [Fact]
    public async Task A_cutoff_that_is_stored_without_data_has_nearly_the_measured_baseline()
    {
        const int Cutoff = 540;
        var plain = await LoanDesk.PlainModelAsync();
        var route = await PublishAsync(plain);
        var published = (await Api.PostAsync($"{route}/versions/1/policy", new { cutoff = Cutoff })).Json;
        Assert.Contains("estimated", published.Text("warning"));
        var json = (await Api.GetAsync($"{route}/versions/2")).Text;
        var estimated = ModelFile.Parse(json, "version 2").Cutoff!;

        using var work = new Workspace();
        var path = work.NewPath(".json");
        var data = work.Save(LoanDesk.Development.ToText());
        (
            await Workspace.RunAsync("cutoff", work.Save(plain, ".json"), data, "--cutoff", $"{Cutoff}", "--out", path)
        ).Succeeded();
        var measured = ModelFile.Load(path).Cutoff!;
        Assert.Equal((measured.Score, measured.BaselineTop), (estimated.Score, estimated.BaselineTop));
        estimated.BaselinePoints.Sum().Near(measured.BaselinePoints.Sum());
        Assert.All(measured.BaselinePoints.Zip(estimated.BaselinePoints), pair =>
            Assert.InRange(pair.Second - pair.First, -3, 3)
        );

        var declined = ScoringModel
            .Parse(json)
            .Score(LibraryTests.AsTexts(LoanDesk.Later))
            .Where(result => result.Score < Cutoff);
        Assert.All(declined, result => Assert.NotEmpty(result.GetReasons()));
    }

    [Theory]
    [InlineData("{}", 422, "changes nothing")]
    [InlineData("""{ "cutoff": 9000 }""", 422, "approves nobody")]
    [InlineData("""{ "policy": [null] }""", 422, "is null")]
    [InlineData("""{ "offers": { "limit": null } }""", 422, "is null")]
    [InlineData("""{ "offers": { "limit": "income *" } }""", 422, "The offer \"limit\", character")]
    [InlineData("""{ "policy": [{ "name": "a", "when": "incom < 1", "decision": "refer" }] }""", 422, "\"income\"?")]
    [InlineData("""{ "policy": [{ "name": "a", "when": "income < 1" }] }""", 400, "")]
    [InlineData("""{ "cutof": 500 }""", 400, "")]
    public async Task A_change_that_is_not_sound_publishes_nothing(string body, int status, string phrase)
    {
        var route = await PublishAsync(await LoanDesk.PlainModelAsync());
        (await Api.PostAsync($"{route}/versions/1/policy", body)).Refused(status, phrase);
        Assert.Single((await Api.GetAsync(route)).Json["versions"]!.Items());
    }

    [Fact]
    public async Task Changes_are_suggested_on_request_as_the_library_suggests_them_and_are_not_stored()
    {
        var route = await PublishAsync(await LoanDesk.ModelAsync());
        (await Api.PostAsync($"{route}/score?changes=true", Applicants.First())).Refused(422, "`changeable`");
        const string Changeable =
            """{ "changeable": [{ "name": "months" }, { "name": "used", "values": ["20%", "60%"] }] }""";
        (await Api.PostAsync($"{route}/versions/1/policy", Changeable)).Succeeded();
        (await Api.SendAsync("PUT", $"{route}/champion", new { version = 2 })).Succeeded();
        var model = ScoringModel.Parse((await Api.GetAsync($"{route}/versions/2")).Text);

        var replies = (await Api.PostAsync($"{route}/score?changes=true", Applicants)).Json.Items();
        var expected = LoanDesk.Later.Rows.Select(row =>
            model.SuggestChanges(LoanDesk.Later.Header.Zip(row.Cast<object?>()).ToDictionary())?.ToString()
        );
        Assert.Equal(expected, replies.Select(reply => Describe(reply["changes"])));

        var applicant = Applicants.ElementAt(Array.FindIndex(replies, reply => reply["changes"]?["score"] is not null));
        applicant["reference"] = "r1";
        Assert.NotNull((await Api.PostAsync($"{route}/score?changes=true", applicant)).Json["changes"]);
        Assert.Null((await Api.GetAsync($"{route}/decisions/r1")).Json["changes"]);

        static string? Describe(JsonNode? changes) =>
            changes is null
                ? null
                : (string?)changes["why"]
                    ?? string.Join("; ", changes["steps"]!.Items().Select(step => $"{step["column"]}: {step["to"]}"));
    }

    private async Task<string> PublishAsync(string model)
    {
        var name = Guid.NewGuid().ToString("N");
        await Api.PublishAsync(name, model);
        return $"/v1/models/{name}";
    }
}
