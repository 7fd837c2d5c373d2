using System.Text.Json.Nodes;
using Scorecards.Scoring;

namespace Scorecards.Tests;

/// <summary>Rules and offers from files and in the library, and what a spec may say of them.</summary>
public sealed class PolicyTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task A_file_is_decided_as_DuckDB_decides_it_in_CSV_and_in_Parquet()
    {
        var (run, path) = await ScoreAsync(LoanDesk.Later, ".csv");
        var scores = TextTable.Read(path);
        Assert.Equal(3, run.ExitCode);
        Assert.Equal(["warnings", "decision", "grade", "rule", "limit", "Rate (APR)", "product"], scores.Header[^7..]);
        Assert.Equal("age: \"adult\" is not a number", scores["warnings"][3]);
        await LoanDesk.AssertDecidedAsync(scores.Select(LoanDesk.Results).Rows);

        var (_, parquet) = await ScoreAsync(LoanDesk.Later, ".parquet");
        var read = _work.NewPath(".csv");
        await Python.RunAsync("duckdb", "tests/Behaviour/run_duckdb.py", $"select * from '{parquet}'", read);
        Assert.Equal(scores.Header, TextTable.Read(read).Header);
        await LoanDesk.AssertDecidedAsync(TextTable.Read(read).Select(LoanDesk.Results).Rows);
    }

    [Fact]
    public async Task What_only_the_policy_reads_is_read_as_the_file_spells_it()
    {
        var respelled = LoanDesk
            .Later.With("used", (_, used) => $"{double.Parse(used.TrimEnd('%'), null) / 100}".Replace('.', ','))
            .With("opened", (_, date) => DateOnly.Parse(date, null).ToString("dd/MM/yyyy", null));
        var path = _work.NewPath(".csv");
        await Workspace.RunAsync("score", await ModelAsync(), _work.Save(respelled.ToText(";")), "--out", path);
        await LoanDesk.AssertDecidedAsync(TextTable.Read(path).Select(LoanDesk.Results).Rows);
    }

    [Fact]
    public async Task The_library_decides_as_DuckDB_does()
    {
        var model = ScoringModel.Parse(await LoanDesk.ModelAsync());
        var results = model.Score(LibraryTests.AsTexts(LoanDesk.Later));
        Assert.Equal(["age", "grade", "opened"], model.Columns.TakeLast(3).Order());
        Assert.All(results.Where(result => result.IsScored), result =>
            Assert.Equal(result.Decision == Decision.Approve, result.IsApproved)
        );
        await LoanDesk.AssertDecidedAsync(results.Select(ResultsOf));

        static string[] ResultsOf(ScoreResult result) =>
            !result.IsScored
                ? Array.ConvertAll(LoanDesk.Results, _ => "")
                :
                [
                    $"{result.Decision}".ToLowerInvariant(),
                    result.Grade!,
                    result.Rule ?? "",
                    .. LoanDesk.Results[3..6].Select(offer => $"{result.GetOffers().GetValueOrDefault(offer)}"),
                    .. LoanDesk.Padded(result.GetReasons()),
                ];
    }

    [Fact]
    public async Task A_policy_changes_no_point_is_printed_and_survives_the_written_spec()
    {
        var data = _work.Save(LoanDesk.Development.ToText());
        var trained = await _work.TrainAsync(data, LoanDesk.Card + LoanDesk.Policy + "changeable: [housing]");
        var model = JsonNode.Parse(trained.Model)!;
        var plain = JsonNode.Parse(await LoanDesk.PlainModelAsync())!;
        Assert.Equal(2, model.Number("formatVersion"));
        Assert.Equal($"{plain["characteristics"]}", $"{model["characteristics"]}");
        Assert.Contains("<code>age &lt; 21</code>", trained.Text("report.html"));
        Assert.Contains("`grade` is the card's own", trained.Run.Error);
        Assert.Equal(trained.Model, (await _work.TrainAsync(data, trained.Text("spec.yaml"))).Model);
    }

    [Fact]
    public async Task Only_scoring_needs_the_columns_of_the_policy_and_a_kept_column_keeps_its_name()
    {
        var lacking = _work.Save(LoanDesk.Later.Rename("age", "years").ToText());
        var model = await ModelAsync();
        (await Workspace.RunAsync("score", model, lacking, "--out", _work.NewPath(".csv"))).Refused("lacks", "\"age\"");
        (await Workspace.RunAsync("validate", model, lacking, "--out", _work.NewPath())).Succeeded();
        (await Workspace.RunAsync("monitor", model, lacking, "--out", _work.NewPath())).Succeeded();

        var scores = TextTable.Read((await ScoreAsync(LoanDesk.Later, ".csv", "--keep", "grade")).Path);
        Assert.Equal(LoanDesk.Later["grade"], scores["grade"]);
        Assert.Equal(["", "A", "B", "C", "D"], scores["grade_"].Distinct().Order());
    }

    [Fact]
    public async Task Naming_the_grades_does_not_change_what_a_kept_rule_reads()
    {
        const string Rule = "policy: [{ name: bureau, when: grade = 'z', decision: decline }]";
        var unnamed = LoanDesk.Card.Replace(", names: [A, B, C, D]", "", StringComparison.Ordinal) + Rule;
        var data = _work.Save(LoanDesk.Development.ToText());
        var model = _work.Save((await _work.TrainAsync(data, unnamed)).Model, ".json");
        var named = _work.Save("grades: { pd: [0.2], names: [safe, z] }", ".yaml");
        var run = await Workspace.RunAsync("policy", model, data, "--spec", named, "--out", _work.NewPath());
        run.Refused("The rule \"bureau\"", "reads the column `grade`");
    }

    [Fact]
    public async Task The_most_profitable_cutoff_follows_the_amount_of_each_loan()
    {
        var data = _work.Save(LoanDesk.Development.ToText());
        var plain = _work.Save(await LoanDesk.PlainModelAsync(), ".json");
        var scored = _work.NewPath(".csv");
        (await Workspace.RunAsync("score", plain, data, "--out", scored)).Succeeded();
        var loans = TextTable
            .Read(scored)
            .Numbers("score")
            .Zip(LoanDesk.Development.Numbers("amount"), LoanDesk.Development["bad"])
            .ToList();
        var best = loans.Select(loan => loan.First).Distinct().Order().MaxBy(ProfitFrom);

        var spec = LoanDesk.Card.Replace("cutoff: 520", "cutoff: profit", StringComparison.Ordinal);
        var trained = await _work.TrainAsync(data, spec + "profit: { gain: 900, loss: 0.6 * amount }");
        var line = trained.Results.At("validation.development.strategy.atCutoff");
        Assert.Equal(best, line.Number("cutoff"));
        line.Number("profit").Near(ProfitFrom(best) / loans.Count);

        var path = _work.NewPath(".json");
        string[] flags = ["--cutoff", "profit", "--gain", "900", "--loss", "0.6 * amount", "--out", path];
        (await Workspace.RunAsync(["cutoff", plain, data, .. flags])).Succeeded();
        Assert.Equal(best, ModelFile.Load(path).Cutoff!.Score);

        double ProfitFrom(double cutoff) =>
            loans.Where(loan => loan.First >= cutoff).Sum(loan => loan.Third == "1" ? -0.6 * loan.Second : 900);
    }

    [Theory]
    [InlineData("policy: [{ name: a, when: agee < 18, decision: decline }]", "The rule \"a\"", "Did you mean \"age\"")]
    [InlineData("policy: [{ name: a, when: housing, decision: decline }]", "a condition is needed")]
    [InlineData("policy: [{ name: a, when: age < 18, decision: reject }]", "is not a choice")]
    [InlineData("policy: [{ name: a, when: age < 18 }]", "a rule needs")]
    [InlineData("policy: [{ name: a, when: age in (1, 2), decision: refer }]", "a comma ends a value")]
    [InlineData("policy: [{ name: a, when: grade = 'Z', decision: refer }]", "looks for the grade \"Z\"", "`derive`")]
    [InlineData(
        "policy: [{ name: a, when: true, decision: refer }, { name: A, when: true, decision: refer }]",
        "its own"
    )]
    [InlineData("offers: { Score: 1 }", "a name that scores use")]
    [InlineData("offers: { home: housing }", "must be a number")]
    [InlineData("profit: { gain: 1, loss: income }", "the loss \"income\" is missing", "row")]
    [InlineData("changeable: [sex]", "is protected")]
    [InlineData("changeable: [income]", "Give the values")]
    [InlineData("changeable: { enquiries: [0, -9] }", "cannot become \"-9\"")]
    [InlineData(
        "changeable: [burden]\npolicy: [{ name: a, when: amount > 9000, decision: decline }]",
        "cannot change alone"
    )]
    [InlineData(
        "changeable: { amount: { from: 1, to: 200, step: 1 }, income: { from: 1, to: 200, step: 1 } }",
        "the limit is"
    )]
    public Task A_policy_that_is_not_sound_is_refused(string keys, params string[] phrases) =>
        _work.RefusesAsync(_work.Save(LoanDesk.Development.Take(..500).ToText()), LoanDesk.Card + keys, phrases);

    [Theory]
    [InlineData("burden", "amount")]
    [InlineData("age", "young")]
    public Task No_column_that_a_formula_ties_to_a_protected_one_is_changeable(string guarded, string changeable)
    {
        var spec = $$"""
            target: bad
            derive: { burden: amount / income, young: age < 25 }
            include: [enquiries, housing]
            protected: [{{guarded}}]
            cutoff: 520
            policy: [{ name: a, when: young and amount > 9000, decision: decline }]
            changeable: { {{changeable}}: [0] }
            """;
        var data = _work.Save(LoanDesk.Development.ToText());
        return _work.RefusesAsync(data, spec, $"\"{changeable}\" is tied by a formula to \"{guarded}\"");
    }

    [Theory]
    [InlineData("\"age < 21\"", "\"height < 21\"", "\"height\" is not a column")]
    [InlineData("\"policy\": [", "\"policy\": [null,", "an empty entry")]
    [InlineData("\"name\": \"staff\"", "\"name\": \"Under Age\"", "a name of its own")]
    [InlineData("\"gainFormula\"", "\"gain\": 1, \"gainFormula\"", "one gain and one loss")]
    public async Task A_model_file_with_a_broken_policy_does_not_load(string from, string to, string phrase)
    {
        var json = (await LoanDesk.ModelAsync()).Replace(from, to, StringComparison.Ordinal);
        Assert.Contains(phrase, Assert.Throws<InvalidDataException>(() => ScoringModel.Parse(json)).Message);
    }

    private async Task<string> ModelAsync() => _work.Save(await LoanDesk.ModelAsync(), ".json");

    private async Task<(Run Run, string Path)> ScoreAsync(TextTable table, string extension, params string[] options)
    {
        var path = _work.NewPath(extension);
        string[] arguments = ["score", await ModelAsync(), _work.Save(table.ToText()), "--out", path, .. options];
        return (await Workspace.RunAsync(arguments), path);
    }
}
