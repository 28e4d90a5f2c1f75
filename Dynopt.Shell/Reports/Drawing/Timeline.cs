using Dynopt.Statistics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace Dynopt.Shell.Reports;

/// <summary>The time axis that all plots of a journal have in common.</summary>
/// <param name="Evaluations">How many there are.</param>
/// <param name="Clock">The clock time of an evaluation, if it is known. It is written along the top.</param>
/// <param name="Periods">Those to shade.</param>
/// <param name="Marks">The evaluations after which to draw a line.</param>
internal sealed record Timeline(
    long Evaluations,
    Func<long, string?> Clock,
    IReadOnlyList<Period> Periods,
    ImmutableArray<long> Marks
)
{
    private const int Height = 380;

    /// <summary>The line breaks where the series has a gap, such as while there is no best point.</summary>
    public static Curve Curve(string name, ThinnedSeries series)
    {
        (long X, double Y)[] points = [.. series.Points];
        IEnumerable<(double, double, double)> Drawn((long X, double Y) point, int n) =>
            n > 0 && point.X - points[n - 1].X > series.Width
                ? [(point.X, double.NaN, 0), (point.X, point.Y, 0)]
                : [(point.X, point.Y, 0)];
        return new(name, [.. points.SelectMany(Drawn)]);
    }

    public static Curve Dots(string name, ThinnedSeries series) => Curve(name, series) with { Dots = true };

    /// <summary>Adds a plot of those curves that have points, if any has.</summary>
    public void Plot(
        Document report,
        string file,
        string title,
        string y,
        IEnumerable<Curve> all,
        double logYFrom = double.PositiveInfinity
    )
    {
        Curve[] curves = [.. all.Where(curve => !curve.Points.IsEmpty)];
        if (curves.Length == 0)
        {
            return;
        }

        PlotModel model = Chart.LineModel(title, "Evaluations", y, curves, double.PositiveInfinity, logYFrom);

        // Fixed margins and a legend below, so that the plots' time axes stand under each other.
        model.PlotMargins = new(76, double.NaN, 16, double.NaN);
        model.IsLegendVisible = curves.Length > 1;
        model.Legends[0].LegendPosition = LegendPosition.BottomCenter;
        model.Legends[0].LegendOrientation = LegendOrientation.Horizontal;
        Axis time = model.Axes[0];
        (time.Minimum, time.Maximum) = (-0.01 * Evaluations, 1.01 * Evaluations + 1);
        if (Clock(Evaluations) is not null)
        {
            model.Axes.Add(
                new LinearAxis
                {
                    Position = AxisPosition.Top,
                    Minimum = time.Minimum,
                    Maximum = time.Maximum,
                    IntervalLength = time.IntervalLength,
                    MinimumMajorStep = 1,
                    MinorTickSize = 0,
                    TextColor = OxyColors.DimGray,
                    LabelFormatter = number => Clock(Math.Max(1, (long)number)) ?? "",
                }
            );
        }

        foreach (Annotation annotation in Periods.Select(Shade).Concat(Marks.Select(Mark)))
        {
            model.Annotations.Add(annotation);
        }

        report.Plot(file, title, Chart.Export(model, Height));
    }

    private static Annotation Shade(Period period) =>
        new RectangleAnnotation
        {
            MinimumX = period.From - 0.5,
            MaximumX = period.To + 0.5,
            Fill = OxyColor.Parse(period.Activity == PlantActivity.Holding ? "#DDDDDD" : "#FBF3B5"),
            Layer = AnnotationLayer.BelowAxes,
        };

    private static Annotation Mark(long after) =>
        new LineAnnotation
        {
            Type = LineAnnotationType.Vertical,
            X = after + 0.5,
            Color = OxyColors.Black,
            LineStyle = LineStyle.Dot,
        };
}
