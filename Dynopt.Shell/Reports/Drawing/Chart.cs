using System.Globalization;
using System.Text.RegularExpressions;
using Dynopt.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Dynopt.Shell.Reports;

/// <summary>A named curve. Where its points have an error, a band of that half-width is drawn around it.</summary>
internal sealed record Curve(string Name, ImmutableArray<(double X, double Y, double Error)> Points, bool Dots = false);

/// <summary>
/// Plots as SVG. They bring a white ground, so that they read on a dark page, and tell curves apart by dashes and
/// markers as well as by the colour-blind-safe palette of Okabe and Ito.
/// </summary>
internal static partial class Chart
{
    public const int MostCurves = 8;

    private const int Width = 860;
    private const int Height = 400;
    private const int LongestName = 44;
    private const int MostMarkers = 16;

    private static readonly ImmutableArray<string> Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
        "#888888",
    ];
    private static readonly ImmutableArray<LineStyle> Dashes =
    [
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.LongDash,
        LineStyle.LongDashDot,
    ];
    private static readonly ImmutableArray<MarkerType> Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    /// <summary>An axis is logarithmic where its values are positive and span the given ratio.</summary>
    public static string Lines(
        string title,
        string x,
        string y,
        IEnumerable<Curve> all,
        double logXFrom = double.PositiveInfinity,
        double logYFrom = 20
    ) => Export(LineModel(title, x, y, all, logXFrom, logYFrom), Height);

    /// <summary>The same before it is drawn, for adding to it.</summary>
    public static PlotModel LineModel(
        string title,
        string x,
        string y,
        IEnumerable<Curve> all,
        double logXFrom,
        double logYFrom
    )
    {
        Curve[] curves = [.. all.Take(MostCurves)];
        PlotModel model = ModelWithLegend(title);
        model.Axes.Add(Scale(AxisPosition.Bottom, x, [.. curves.SelectMany(c => c.Points.Select(p => p.X))], logXFrom));
        model.Axes.Add(
            Scale(
                AxisPosition.Left,
                y,
                [.. curves.SelectMany(c => c.Points.Select(p => p.Y)).Where(double.IsFinite)],
                logYFrom
            )
        );
        foreach ((int n, Curve curve) in curves.Index().OrderBy(curve => !curve.Item.Dots))
        {
            OxyColor colour = OxyColor.Parse(Colours[n]);
            if (curve.Points.Any(point => point.Error > 0))
            {
                AreaSeries band = new()
                {
                    Fill = OxyColor.FromAColor(50, colour),
                    Color = OxyColors.Transparent,
                    Color2 = OxyColors.Transparent,
                };
                band.Points.AddRange(curve.Points.Select(p => new DataPoint(p.X, p.Y + p.Error)));
                band.Points2.AddRange(
                    curve.Points.Select(p => new DataPoint(
                        p.X,
                        model.Axes[1] is LogarithmicAxis ? Math.Max(p.Y - p.Error, p.Y / 2) : p.Y - p.Error
                    ))
                );
                model.Series.Add(band);
            }

            model.Series.Add(Series(curve, n));
        }

        return model;
    }

    /// <summary>Points whose two coordinates should be equal, on equal scales and with the diagonal drawn.</summary>
    public static string Agreement(string title, string x, string y, ImmutableArray<Curve> groups)
    {
        double[] values =
        [
            .. groups.SelectMany(group => group.Points).SelectMany(point => (double[])[point.X, point.Y]),
        ];
        PlotModel model = ModelWithLegend(title);
        model.Axes.Add(Scale(AxisPosition.Bottom, x, values, logFrom: 20));
        model.Axes.Add(Scale(AxisPosition.Left, y, values, logFrom: 20));
        LineSeries diagonal = new() { Color = OxyColors.Gray, StrokeThickness = 1 };
        diagonal.Points.AddRange(
            ((double[])[values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max()]).Select(end => new DataPoint(
                end,
                end
            ))
        );
        model.Series.Add(diagonal);
        foreach ((int n, Curve group) in groups.Index())
        {
            LineSeries dots = Series(group with { Dots = true }, n);
            dots.MarkerSize = 3.5;
            model.Series.Add(dots);
        }

        return Export(model, 600);
    }

    /// <summary>Tukey's box plots, lying down so that long names fit.</summary>
    public static string Boxes(string title, string measure, IReadOnlyList<(string Name, double[] Values)> groups)
    {
        PlotModel model = Model(title);
        CategoryAxis names = new()
        {
            Position = AxisPosition.Left,
            Key = "names",
            StartPosition = 1,
            EndPosition = 0,
        };
        names.Labels.AddRange(groups.Select(group => Plain(group.Name, LongestName)));
        Axis values = Scale(AxisPosition.Bottom, measure, [.. groups.SelectMany(group => group.Values)], 50);
        values.Key = "values";
        model.Axes.Add(names);
        model.Axes.Add(values);
        BoxPlotSeries boxes = new()
        {
            XAxisKey = names.Key,
            YAxisKey = values.Key,
            Fill = OxyColor.Parse("#BFE0F5"),
            BoxWidth = 0.5,
            OutlierSize = 2,
        };
        foreach ((int n, double[] sorted) in groups.Select(group => group.Values.Order().ToArray()).Index())
        {
            (double lower, double upper) = (Summary.Quantile(sorted, 0.25), Summary.Quantile(sorted, 0.75));
            double[] inside =
            [
                .. sorted.Where(value =>
                    value >= lower - 1.5 * (upper - lower) && value <= upper + 1.5 * (upper - lower)
                ),
            ];
            double[] outliers = [.. sorted.Except(inside)];
            boxes.Items.Add(
                new(n, inside[0], lower, Summary.Quantile(sorted, 0.5), upper, inside[^1])
                {
                    Outliers = [.. outliers.Where((_, i) => i % (outliers.Length / 100 + 1) == 0)],
                }
            );
        }

        model.Series.Add(boxes);
        return Export(model, 120 + 36 * groups.Count);
    }

    public static string Shortened(string text, int longest = LongestName) =>
        text.Length <= longest ? text : string.Concat(text.EnumerateRunes().Take(longest - 1)) + "…";

    private static LineSeries Series(Curve curve, int n)
    {
        OxyColor colour = OxyColor.Parse(Colours[n % Colours.Length]);
        LineSeries line = new()
        {
            Title = Plain(curve.Name, LongestName),
            Color = curve.Dots ? OxyColors.Transparent : colour,
            LineStyle = curve.Dots ? LineStyle.None : Dashes[n % Dashes.Length],
            MarkerType =
                curve.Dots || curve.Points.Length <= MostMarkers
                    ? Markers[(n + n / Markers.Length) % Markers.Length]
                    : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = curve.Dots ? 1.8 : 3.5,
        };
        line.Points.AddRange(curve.Points.Select(p => new DataPoint(p.X, p.Y)));
        return line;
    }

    private static PlotModel ModelWithLegend(string title)
    {
        PlotModel model = Model(title);
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.RightTop,
                LegendSymbolLength = 30,
            }
        );
        return model;
    }

    private static PlotModel Model(string title) =>
        new()
        {
            Title = Plain(title, 90),
            TitleFontSize = 15,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new(12, 8, 24, 12),
            Culture = CultureInfo.InvariantCulture,
        };

    private static Axis Scale(AxisPosition position, string title, double[] values, double logFrom)
    {
        (double least, double greatest) = (values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max());
        Axis axis = least > 0 && greatest / least >= logFrom ? new LogarithmicAxis() : new LinearAxis();
        (axis.Position, axis.Title, axis.AxisTitleDistance) = (position, Plain(title, LongestName), 8);
        (axis.MinimumPadding, axis.MaximumPadding) = (0.03, 0.03);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#E5E5E5"));
        axis.IntervalLength = position == AxisPosition.Bottom ? 80 : 40;
        if (axis is LinearAxis && values.All(double.IsInteger))
        {
            (axis.MinimumMajorStep, axis.MinimumMinorStep) = (1, 1);
        }

        axis.LabelFormatter = value =>
            value.ToString(
                Math.Abs(value) is > 0 and < 1e-4 or >= 1e7 ? "0.########e+0" : "#,0.########",
                CultureInfo.InvariantCulture
            );
        return axis;
    }

    // OxyPlot would read _{ and ^{ as sub- and superscripts; a zero-width space keeps them apart.
    private static string Plain(string text, int longest) =>
        Shortened(text, longest).Replace("{", "\u200B{", StringComparison.Ordinal);

    public static string Export(PlotModel model, int height)
    {
        string svg = new SvgExporter
        {
            Width = Width,
            Height = height,
            IsDocument = false,
            TextMeasurer = new TextRuler(),
        }
            .ExportToString(model)
            .TrimStart('\uFEFF');
        return Geometry()
                .Replace(svg, attribute => Decimals().Replace(attribute.Value, "$1"))
                .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {height}\" ", StringComparison.Ordinal)
                .Replace(
                    "font-family=\"Arial\"",
                    "font-family=\"Arial, Helvetica, sans-serif\"",
                    StringComparison.Ordinal
                )
                .ReplaceLineEndings("\n") + "\n";
    }

    // A tenth of a pixel is enough, and halves the files.
    [GeneratedRegex(" points=\"[^\"<>]*\"(?= style=)")]
    private static partial Regex Geometry();

    [GeneratedRegex(@"(\.\d)\d+")]
    private static partial Regex Decimals();
}
