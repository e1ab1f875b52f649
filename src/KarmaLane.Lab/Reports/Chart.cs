using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace KarmaLane.Lab.Reports;

/// <summary>A point, and the band around it.</summary>
internal readonly record struct Mark(double X, double Y, double Low, double High)
{
    public Mark(double x, double y)
        : this(x, y, y, y)
    {
    }
}

internal sealed record Line(string Name, IReadOnlyList<Mark> Marks);

/// <param name="Name">Names the chart's file, and its parts within a page.</param>
internal sealed partial record Chart(string Name, string Title, string XTitle, string YTitle, IReadOnlyList<Line> Lines)
{
    private const int FewMarks = 12;

    // Okabe and Ito's colours, which people with colour blindness can tell apart.
    private static readonly OxyColor[] Colours =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000" }.Select(OxyColor.Parse)];

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public string ToSvg()
    {
        var model = new PlotModel
        {
            Title = Title,
            TitleFontSize = 15,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(8, 8, 28, 8),
            Axes = { AxisFor(AxisPosition.Bottom, XTitle, LogX), AxisFor(AxisPosition.Left, YTitle, LogY) },
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomCenter,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendFontSize = 13,
                    LegendItemSpacing = 12,
                    LegendLineSpacing = 2,
                },
            },
        };
        foreach (var (index, line) in Lines.Index()) Draw(model, line, Colours[index % Colours.Length]);

        // Ids must differ between the charts of one page, and a tenth of a pixel is precise enough.
        var svg = SvgExporter.ExportToString(model, width: 640, height: 400, isDocument: false, new TextRuler());
        svg = ClipId().Replace(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..], $"{Name}-");
        return Points().Replace(svg, points => SpareDigits().Replace(points.Value, ""))
            .Replace("<svg ", "<svg viewBox=\"0 0 640 400\" ").ReplaceLineEndings("\n");
    }

    private void Draw(PlotModel model, Line line, OxyColor colour)
    {
        var marks = line.Marks.Where(mark => !LogY || mark.Y > 0).ToList();
        if (marks.Any(mark => mark.High > mark.Low))
        {
            var band = new AreaSeries { Fill = OxyColor.FromAColor(50, colour), StrokeThickness = 0, Color = OxyColors.Transparent };
            band.Points.AddRange(marks.Select(mark => new DataPoint(mark.X, LogY ? Math.Max(mark.Low, mark.Y / 10) : mark.Low)));
            band.Points2.AddRange(marks.Select(mark => new DataPoint(mark.X, mark.High)));
            model.Series.Add(band);
        }

        var series = new LineSeries { Title = line.Name, Color = colour, MarkerFill = colour };
        series.MarkerType = marks.Count <= FewMarks ? MarkerType.Circle : MarkerType.None;
        series.Points.AddRange(marks.Select(mark => new DataPoint(mark.X, mark.Y)));
        model.Series.Add(series);
    }

    private Axis AxisFor(AxisPosition position, string title, bool logarithmic)
    {
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.StringFormat) = (position, title, 10, "#,0.########");
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinorTickSize) = (LineStyle.Solid, OxyColor.Parse("#E4E4E4"), 0);
        if (!logarithmic) axis.IntervalLength = position == AxisPosition.Left ? 40 : 80;
        (axis.MinimumPadding, axis.MaximumPadding) = position == AxisPosition.Left || logarithmic ? (0.05, 0.05) : (0, 0);
        if (position == AxisPosition.Left && !logarithmic && Lines.All(line => line.Marks.All(mark => mark.Y >= 0))) axis.Minimum = 0;
        return axis;
    }

    [GeneratedRegex(@"(?<=id=""|url\(#)clipPath")]
    private static partial Regex ClipId();

    [GeneratedRegex("points=\"[^\"]*\"")]
    private static partial Regex Points();

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex SpareDigits();
}
