using System.Globalization;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Scorecards.Reporting;

/// <summary>The look that all charts share. Series differ by dash as well as colour, and the colours suit the colour-blind.</summary>
internal static partial class Chart
{
    public static readonly OxyColor Blue = OxyColor.Parse("#0b62a4");
    public static readonly OxyColor Orange = OxyColor.Parse("#d55e00");
    public static readonly OxyColor Grey = OxyColor.Parse("#8c98a5");
    public static readonly OxyColor Pale = OxyColor.Parse("#cfdbe7");

    public static PlotModel New(params Axis[] axes)
    {
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            // The exporter knows the widths of this font; the style sheet names its stand-ins.
            DefaultFont = "Arial",
            DefaultFontSize = 12,
            TextColor = OxyColor.Parse("#3a4756"),
            PlotAreaBorderColor = Grey,
            PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
            Padding = new OxyThickness(6, 2, 12, 6),
        };
        plot.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.TopLeft, LegendOrientation = LegendOrientation.Horizontal, LegendPadding = 2, LegendItemSpacing = 16, LegendSymbolLength = 24 });
        Array.ForEach(axes, plot.Axes.Add);
        return plot;
    }

    public static LinearAxis Axis(AxisPosition position, string title, string? format = null, double minimum = double.NaN, double maximum = double.NaN) => new()
    {
        Position = position,
        Title = title,
        Key = position.ToString(),
        StringFormat = format,
        Minimum = minimum,
        Maximum = maximum,
        MaximumPadding = position == AxisPosition.Bottom ? 0.01 : 0.08,
        TickStyle = TickStyle.None,
        IntervalLength = position == AxisPosition.Bottom ? 60 : 36,
        AxisTitleDistance = 8,
        MajorGridlineStyle = position == AxisPosition.Left ? LineStyle.Solid : LineStyle.None,
        MajorGridlineColor = OxyColor.Parse("#e9edf2"),
    };

    public static LineSeries Line(string? title, OxyColor colour, IEnumerable<DataPoint> points, LineStyle style = LineStyle.Solid)
    {
        var line = new LineSeries { Title = title, Color = colour, LineStyle = style, StrokeThickness = 2, MarkerFill = colour };
        line.Points.AddRange(points);
        return line;
    }

    /// <summary>Inline SVG that scales with its column.</summary>
    public static Html Figure(PlotModel plot, string caption, int width = 540, int height = 330)
    {
        var svg = SvgExporter.ExportToString(plot, width, height, isDocument: true);
        var drawing = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];

        // Every chart names its clip paths alike, and ids are shared by the whole page.
        drawing = Space().Replace(drawing, "><");
        drawing = ClipId().Replace(drawing, $"clip{PortableHash.Of(svg):x}-$1");
        return $"<figure><svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{caption}\">{Html.Trusted(drawing)}<figcaption>{caption}</figcaption></figure>\n";
    }

    [GeneratedRegex(@">\s+<")]
    private static partial Regex Space();

    [GeneratedRegex(@"(?<=id=""|url\(#)clipPath([0-9]+)")]
    private static partial Regex ClipId();
}
