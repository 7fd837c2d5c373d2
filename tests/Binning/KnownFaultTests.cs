namespace Scorecards.Tests;

/// <summary>Small inputs on which other scorecard tools have gone wrong.</summary>
public sealed class KnownFaultTests : IDisposable
{
    private const string Plain = "target: bad\nholdout: 0\n";
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task Missing_has_one_woe_in_the_table_and_in_scoring()
    {
        var trained = await TrainAsync(Plain, ("", 50, 50), ("1", 90, 10));
        trained
            .Bins("x")
            .Single(bin => bin["missing"] is not null)
            .Number("woe")
            .Near(Math.Log(50.0 / 140 / (50.0 / 60)));
        var (_, scores) = await _work.ScoreAsync(trained, _work.Save("id,x\na,\nb,1\n"));
        Assert.Equal([0.5, 0.1], scores.Numbers("pd").Select(pd => Math.Round(pd, 9)));
    }

    [Fact]
    public async Task A_value_an_empty_cell_and_a_special_code_get_three_bins()
    {
        var trained = await TrainAsync(Plain + "special: [-9]", ("1", 90, 10), ("", 50, 50), ("-9.0", 70, 30));
        Assert.Equal([10, 30, 50], trained.Bins("x").Select(bin => bin.Number("bads")));
    }

    [Fact]
    public async Task A_special_code_that_never_occurs_gets_a_neutral_bin_and_a_warning()
    {
        var trained = await TrainAsync(Plain + "special: [99998]", ("1", 90, 10), ("2", 50, 50));
        Assert.Equal(0, trained.Bins("x").Single(bin => bin["values"] is not null).Number("woe"));
        Assert.Contains("warning: The special code \"99998\" occurs in no development row", trained.Run.Error);
        (await _work.ScoreAsync(trained, _work.Save("x\n99998\n"))).Scores.Numbers("pd")[0].Near(0.3);
    }

    [Fact]
    public async Task Whole_numbers_get_whole_edges() =>
        Assert.Equal(
            new double[] { 2, 3 }.ToList(),
            (await TrainAsync(Plain, ("1", 90, 10), ("2", 70, 30), ("3", 50, 50))).Edges("x")
        );

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    public async Task A_missing_bin_of_a_few_goods_is_neutral_and_flagged(int goods)
    {
        var trained = await TrainAsync(Plain, ("1", 990, 10), ("2", 960, 40), ("", goods, 0));
        var missing = trained.Bins("x")[^1];
        Assert.Equal((0, true), (missing.Number("woe"), (bool)missing["neutral"]!));
        Assert.Contains("is neutral", trained.Text("report.html"));
    }

    [Fact]
    public async Task Given_edges_are_kept_on_data_with_no_trend()
    {
        var trained = await TrainAsync(
            Plain + "characteristics: { x: { edges: [2, 3, 5] } }",
            ("1", 50, 50),
            ("2", 90, 10),
            ("3", 40, 60),
            ("5", 3, 1)
        );
        Assert.Equal([2, 3, 5], trained.Edges("x"));
    }

    [Fact]
    public async Task A_handful_of_heavy_rows_is_not_a_bin()
    {
        var table = TextTable.OfCounts(("1", 480, 20), ("2", 450, 50), ("3", 1, 5));
        var trained = await _work.TrainAsync(
            _work.Save(table.With("w", (row, _) => table.Rows[row][1] == "1" ? "50" : "1").ToText()),
            Plain + "weight: w"
        );
        Assert.Equal([2], trained.Edges("x"));
    }

    [Fact]
    public async Task A_correlated_column_whose_sign_would_flip_is_dropped_with_the_reason()
    {
        // Alone, y = 1 is riskier; at each value of x it is safer.
        (int X, int Y, int Goods, int Bads)[] cells =
        [
            (0, 0, 810, 90),
            (0, 1, 98, 2),
            (1, 0, 30, 70),
            (1, 1, 495, 405),
        ];
        var data = _work.Save(
            "x,y,bad\n"
                + string.Concat(
                    cells.SelectMany(cell =>
                        Enumerable
                            .Range(0, cell.Goods + cell.Bads)
                            .Select(i => $"{cell.X},{cell.Y},{(i < cell.Goods ? 0 : 1)}\n")
                    )
                )
        );

        foreach (var selection in new[] { "stepwise", "none" })
        {
            var trained = await _work.TrainAsync(data, Plain + $"selection: {selection}");
            Assert.Equal(["x"], trained.Selected());
            Assert.StartsWith("wrong sign", trained.Reason("y"));
        }

        Assert.True(
            (await _work.TrainAsync(data, Plain + "selection: none\nscreening: none"))
                .Coefficient("y")
                .Number("estimate") > 0
        );
    }

    [Fact]
    public async Task A_saved_model_scores_a_categorical_column()
    {
        var trained = await TrainAsync(Plain, ("rent", 60, 40), ("None", 75, 25), ("own", 90, 10));
        var (_, scores) = await _work.ScoreAsync(trained, _work.Save("x\n OWN \nRent\nNone\n"));
        Assert.Equal([0.1, 0.4, 0.25], scores.Numbers("pd").Select(pd => Math.Round(pd, 9)));
    }

    [Fact]
    public async Task Rare_levels_are_pooled_and_levels_outside_given_groups_share_a_bin()
    {
        (string, int, int)[] levels = [("a", 400, 40), ("b", 300, 150), ("p", 3, 0), ("q", 0, 3)];
        Assert.Contains((await TrainAsync(Plain, levels)).Bins("x"), bin =>
            bin["values"]!.ToJsonString().Contains("\"p\",\"q\"", StringComparison.Ordinal)
        );

        var given = await TrainAsync(Plain + "characteristics: { x: { groups: [[A, p]] } }", levels);
        Assert.Equal([40, 153], given.Bins("x").Select(bin => bin.Number("bads")));
        Assert.Contains("does not list \"b\", \"q\"", given.Run.Error);
    }

    [Fact]
    public async Task A_level_that_was_guarded_against_spreadsheets_gets_a_warning()
    {
        var trained = await TrainAsync(Plain, [("'-none", 400, 40), ("'t Zand", 300, 150)]);
        Assert.Contains("Column \"x\" has \"'-none\". If the apostrophe", trained.Run.Error);
    }

    [Fact]
    public async Task A_far_value_of_nines_is_a_code_unless_the_spec_says_otherwise()
    {
        (string, int, int)[] values = [("500", 50, 50), ("600", 70, 30), ("700", 90, 10), ("9999", 40, 60)];
        Assert.Equal("9999", (string?)(await TrainAsync(Plain, values)).Bins("x")[^1]["values"]![0]);
        Assert.All((await TrainAsync(Plain + "characteristics: { x: { type: numeric } }", values)).Bins("x"), bin =>
            Assert.NotNull(bin["range"])
        );
    }

    private Task<Trained> TrainAsync(string spec, params (string, int, int)[] values) =>
        _work.TrainAsync(_work.Save(TextTable.OfCounts(values).ToText()), spec);
}
