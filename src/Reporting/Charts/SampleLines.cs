using OxyPlot;

namespace Scorecards.Reporting;

/// <summary>Draws the same curve for each sample: the first solid blue, the second dashed orange.</summary>
internal static class SampleLines
{
    private const int MostPoints = 160;

    public static void Add(PlotModel plot, NamedSample[] samples, Func<NamedSample, string> title, Func<SampleValidation, IEnumerable<DataPoint>> curve, bool hasMarkers = false)
    {
        foreach (var (i, sample) in samples.Index())
        {
            var line = Chart.Line(title(sample), i == 0 ? Chart.Blue : Chart.Orange, Thin(curve(sample.Figures)), i == 0 ? LineStyle.Solid : LineStyle.Dash);
            (line.MarkerType, line.MarkerSize) = (!hasMarkers ? MarkerType.None : i == 0 ? MarkerType.Circle : MarkerType.Diamond, 3.5);
            plot.Series.Add(line);
        }
    }

    /// <summary>Keeps a report's size apart from the number of distinct scores.</summary>
    public static IEnumerable<DataPoint> Thin(IEnumerable<DataPoint> curve)
    {
        var points = curve.ToList();
        var stride = (points.Count / MostPoints) + 1;
        return points.Where((_, i) => i % stride == 0 || i == points.Count - 1);
    }
}
