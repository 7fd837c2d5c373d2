using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Scorecards.Reporting;

/// <summary>Charts of a sample's goods and bads by whole score.</summary>
internal static class ScoreCharts
{
    public static Html Roc(SampleValidation development, SampleValidation? holdout)
    {
        var plot = Chart.New(Chart.Axis(AxisPosition.Bottom, "Goods refused", "0%", 0, 1), Chart.Axis(AxisPosition.Left, "Bads refused", "0%", 0, 1));
        plot.Series.Add(Chart.Line(null, Chart.Pale, [new(0, 0), new(1, 1)]));
        plot.Series.Add(Chart.Line($"Development, AUC {development.Auc:F3}", Chart.Blue, Curve(development)));
        if (holdout is not null)
        {
            plot.Series.Add(Chart.Line($"Hold-out, AUC {holdout.Auc:F3}", Chart.Orange, Curve(holdout), LineStyle.Dash));
        }

        return Chart.Figure(plot, "ROC: the shares of bads and of goods refused as the cut-off rises.");

        static IEnumerable<DataPoint> Curve(SampleValidation sample) => Cumulative(sample).Select(point => new DataPoint(point.Goods, point.Bads)).Prepend(new DataPoint(0, 0));
    }

    public static Html Ks(SampleValidation sample, string name)
    {
        var cumulative = Cumulative(sample);
        var widest = cumulative.MaxBy(point => Math.Abs(point.Bads - point.Goods))!;
        var plot = Chart.New(Chart.Axis(AxisPosition.Bottom, "Score"), Chart.Axis(AxisPosition.Left, "Share at or below", "0%", 0, 1));
        plot.Series.Add(Chart.Line("Goods", Chart.Blue, cumulative.Select(point => new DataPoint(point.Score, point.Goods))));
        plot.Series.Add(Chart.Line("Bads", Chart.Orange, cumulative.Select(point => new DataPoint(point.Score, point.Bads)), LineStyle.Dash));
        plot.Series.Add(Chart.Line($"Widest gap, at {widest.Score}", OxyColors.Black, [new(widest.Score, widest.Goods), new(widest.Score, widest.Bads)], LineStyle.Dot));
        return Chart.Figure(plot, $"KS in {name}: {sample.Ks:F3} for the unrounded model.");
    }

    /// <param name="scale">The sample whose range of scores sets the bands, so that charts can be compared.</param>
    public static Html Distribution(SampleValidation sample, string name, SampleValidation scale)
    {
        var range = scale.Scores[^1].Score - scale.Scores[0].Score;
        var width = Enumerable.Range(0, 27).Select(i => new[] { 1, 2, 5 }[i % 3] * Math.Pow(10, i / 3)).First(candidate => range / candidate <= 28);
        var bands = sample.Scores.GroupBy(count => Math.Floor(count.Score / width) * width).ToList();
        var plot = Chart.New(Chart.Axis(AxisPosition.Bottom, "Score"), Chart.Axis(AxisPosition.Left, "Share of class", "0.#%", minimum: 0));
        plot.Series.Add(Bars("Bads (left bar)", Chart.Orange, 0.08, count => count.Bads / sample.Bads));
        plot.Series.Add(Bars("Goods (right bar)", Chart.Blue, 0.5, count => count.Goods / sample.Goods));
        return Chart.Figure(plot, $"Scores in {name}, in bands of {width:0} points.");

        RectangleBarSeries Bars(string title, OxyColor colour, double offset, Func<ScoreCount, double> share)
        {
            var bars = new RectangleBarSeries { Title = title, FillColor = colour, StrokeThickness = 0 };
            bands.ForEach(band => bars.Items.Add(new RectangleBarItem(band.Key + (offset * width), 0, band.Key + ((offset + 0.42) * width), band.Sum(share))));
            return bars;
        }
    }

    /// <summary>The shares of goods and bads at or below each score.</summary>
    private static List<ScoreCount> Cumulative(SampleValidation sample)
    {
        var (goods, bads) = (0.0, 0.0);
        return [.. sample.Scores.Select(count => new ScoreCount(count.Score, (goods += count.Goods) / sample.Goods, (bads += count.Bads) / sample.Bads))];
    }
}
