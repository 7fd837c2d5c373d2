using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;
using static Scorecards.Tests.OneColumnModel;

namespace Scorecards.Tests;

[Collection(SharedServer.Name)]
public sealed class ModelPageTests(SharedServer server)
{
    private readonly Api _api = server.Api;

    [Fact]
    public async Task A_rollback_names_its_versions_and_is_refused_if_stale_and_downloads_follow_the_champion()
    {
        var name = await _api.PublishNewAsync(await NamedAsync("a"), await NamedAsync("b"), await NamedAsync("c"));
        await PromoteAsync(name, 2);
        await using var chromium = await OpenAsync($"{name}/versions");
        var page = chromium.Page;
        var dialog = page.GetByRole(AriaRole.Dialog);

        await chromium.Button("Promote").First.ClickAsync();
        await dialog.GetByText("Promote", new() { Exact = true }).ClickAsync();
        await Expect(page.GetByText("Version 3 is the champion.")).ToBeVisibleAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => chromium.Button("Download").ClickAsync());
        var saved = await File.ReadAllTextAsync(await download.PathAsync(), Workspace.Cancellation);
        Assert.Equal((await _api.GetAsync($"/v1/models/{name}/versions/3")).Text, saved);

        await chromium.Button("Roll back").ClickAsync();
        await Expect(dialog).ToContainTextAsync("from version 3 to version 2");
        (await _api.PostAsync($"/v1/models/{name}/rollback")).Succeeded();
        await dialog.GetByText("Roll back", new() { Exact = true }).ClickAsync();
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("has changed: it is version 2");
        await Expect(chromium.Column("Versions", 1)).ToHaveTextAsync(["3", "2champion", "1"]);
        Assert.Equal(2, (await _api.GetAsync($"/v1/models/{name}")).Json.Number("champion"));
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task A_percentage_is_read_as_its_hint_says_and_an_ambiguous_number_is_asked_about()
    {
        var shares = await TrainAsync("90%", "10%", "special: [999]");
        var name = await _api.PublishNewAsync(shares, await TrainAsync("100", "40000"));
        await using var chromium = await OpenAsync($"{name}/score");
        var page = chromium.Page;
        await Expect(page.GetByText("A percentage, as 35 for 35%")).ToBeVisibleAsync();
        var cases = new[] { ("1", "1%"), ("95", "95%"), ("0.95", "0.95%"), ("35%", "35%"), ("999", "999") };
        foreach (var (typed, meant) in cases)
        {
            await chromium.EnterAsync("x", typed);
            await Expect(chromium.Column("Points", 2)).ToHaveTextAsync([meant]);
            await Expect(chromium.Tile("Score")).ToHaveTextAsync(await ScoreAsync(name, meant));
        }

        await PromoteAsync(name, 2);
        await chromium.EnterAsync("x", "35");
        await chromium.Link("Open the form for version 2").ClickAsync();
        await Expect(page.GetByText("The champion, version 2")).ToBeVisibleAsync();
        foreach (var meant in new[] { "45000", "45" })
        {
            await chromium.EnterAsync("x", "45,000");
            await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Which do you mean?");
            await chromium.Button(meant).ClickAsync();
            await Expect(chromium.Tile("Score")).ToHaveTextAsync(await ScoreAsync(name, meant));
        }

        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task A_comparison_shows_the_unseen_rule_reasons_and_slopes()
    {
        var first = await TrainAsync("1", "2", "coding: raw");
        var second = first.DeepClone();
        second["unseen"] = "refuse";
        second["characteristics"]![0]!["reason"] = "Too low";
        second["characteristics"]![0]!["slope"] = -1.5;
        await using var chromium = await OpenAsync($"{await _api.PublishNewAsync(first, second, first)}/compare");

        await Expect(chromium.Page.GetByText("the same reply")).ToBeVisibleAsync();
        await chromium.Field("Second version").SelectOptionAsync("2");
        await Expect(chromium.Table("Differences in the card").Locator("td"))
            .ToHaveTextAsync(["Unseen values", "neutral", "refuse"]);
        await Expect(chromium.Column("Differences in x", 1)).ToHaveTextAsync(["Reason", "Slope"]);
        await Expect(chromium.Column("Differences in x", 3)).ToHaveTextAsync(["Too low", "−1.5000"]);
        await Expect(chromium.Page.GetByText("the same reply")).ToHaveCountAsync(0);
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task A_change_to_any_value_of_a_model_file_is_a_difference_and_so_is_a_field_that_is_new()
    {
        using var work = new Workspace();
        var data = work.Save(ExampleModels.Table.Select("age", "bureau_score", "housing", "bad").ToText());
        var card = await work.TrainAsync(data, "target: bad\ncutoff: 560\nsegments: { column: age, edges: [40] }");
        await using var chromium = await OpenAsync("");
        var missed = await chromium.Page.EvaluateAsync<string[]>(
            """
            async json => {
              const { differences } = await import('/workbench/pages/models/differences.js');
              const [first, second, missed] = [JSON.parse(json), JSON.parse(json), new Set()];
              const differs = () => {
                const { whole, byName } = differences([first, second]);
                return whole.length + [...byName.values()].flat().length > 0;
              };
              const change = (node, key, value) => {
                const old = node[key];
                node[key] = value;
                const isSeen = differs();
                node[key] = old;
                return isSeen;
              };
              const walk = (node, place) => {
                if (!Array.isArray(node) && !change(node, 'later', 1)) missed.add(place);
                for (const [key, value] of Object.entries(node).filter(([, each]) => each !== undefined)) {
                  const here = Array.isArray(node) || /^(baseline|developmentScores)$/.test(place) ? place : key;
                  if (value !== null && typeof value === 'object') walk(value, here);
                  else if (!change(node, key, key === 'segment' ? 1 - value : value + 1)) missed.add(here);
                }
              };
              walk(second, '');
              return differs() ? ['a card differs from itself'] : [...missed].sort();
            }
            """,
            card.Model
        );
        Assert.Equal(["bads", "baseline", "developmentScores", "goods"], missed);
    }

    [Fact]
    public async Task A_name_that_differs_in_case_alone_is_published_only_after_a_warning()
    {
        var card = (await NamedAsync("x")).ToJsonString();
        await _api.PublishAsync("mortgage", card);
        await using var chromium = await OpenAsync("");
        using var work = new Workspace();
        await chromium.Field("model.json").SetInputFilesAsync(work.Save(card, ".json"));
        (string Answer, string Notice, int Status)[] tries =
        [
            ("Cancel", "Nothing was published", 404),
            ("Make a second model", "Published as version 1", 200),
        ];
        foreach (var (answer, notice, status) in tries)
        {
            await chromium.EnterAsync("Model name", "Mortgage");
            await Expect(chromium.Page.GetByRole(AriaRole.Dialog))
                .ToContainTextAsync("There is a model named \"mortgage\"");
            await chromium.Button(answer).ClickAsync();
            await Expect(chromium.Page.GetByText(notice)).ToBeVisibleAsync();
            Assert.Equal(status, (await _api.GetAsync("/v1/models/Mortgage")).Status);
        }
    }

    private async Task<Chromium> OpenAsync(string place)
    {
        var chromium = await Chromium.StartAsync();
        await chromium.SignInAsync(_api);
        await chromium.Page.GotoAsync($"{_api.Url}/#/models/{place}");
        await Expect(chromium.Link("Models")).ToHaveAttributeAsync("aria-current", "page");
        return chromium;
    }

    private async Task PromoteAsync(string name, int version) =>
        (await _api.SendAsync("PUT", $"/v1/models/{name}/champion", new { version })).Succeeded();

    private async Task<string> ScoreAsync(string name, string value) =>
        $"{(await _api.PostAsync($"/v1/models/{name}/score", new JsonObject { ["x"] = value })).Json["score"]}";
}
