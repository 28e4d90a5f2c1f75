#:project ../../Dynopt.Core
#:package OxyPlot.Core

// Tracks the maximum power point of a solar string while shade moves over it, against perturb-and-observe.
// Run: dotnet run docs/examples/solar.cs -- solar.svg
using Dynopt;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

const int Panels = 4,
    Ticks = 12_000;
const double TickSeconds = 0.05,
    ShortCircuitAmps = 9,
    OpenCircuitVolts = 38,
    ThermalVolts = 1.9,
    BypassVolts = 0.6;

// The fraction of full sun on a panel, as the soft edge of a shadow crosses the string and a thinner one follows.
static double Sun(int panel, int tick)
{
    double Shadow(double centre, double width) => 1 / (1 + Math.Pow((panel - centre) / width, 6));
    double progress = (double)tick / Ticks;
    return (1 - 0.8 * Shadow(-2.5 + 14 * progress, 1.1)) * (1 - 0.65 * Shadow(-9 + 14 * progress, 0.7));
}

// The single-diode model. A panel that cannot carry the current is bypassed, so the power has several peaks.
static double Power(double amps, int tick) =>
    Math.Max(
        0,
        amps
            * Enumerable
                .Range(0, Panels)
                .Sum(panel =>
                    ShortCircuitAmps * Sun(panel, tick) - amps is > 0 and double spare
                        ? Math.Max(-BypassVolts, OpenCircuitVolts + ThermalVolts * Math.Log(spare / ShortCircuitAmps))
                        : -BypassVolts
                )
    );

// Both controllers set the string's current once a tick, and learn only the power that it gave.
// Helm spends one tick in ten on looking for a better peak.
var optimizer = Optimizer.Online(
    Direction.Maximize,
    [Bound.Linear(0, ShortCircuitAmps)],
    start: [0.5 * ShortCircuitAmps],
    explore: 0.1
);
double setPoint = 0.5 * ShortCircuitAmps,
    stride = 0.05,
    lastPower = 0;
List<(double Available, double Drawn, double Observed)> watts = [];
for (int tick = 0; tick < Ticks; tick++)
{
    double drawn = Power(optimizer.Ask()[0], tick);
    optimizer = optimizer.Tell(drawn);

    double power = Power(setPoint, tick);
    stride =
        power == 0 ? -Math.Abs(stride)
        : power > lastPower ? stride
        : -stride;
    (setPoint, lastPower) = (Math.Clamp(setPoint + stride, 0.05, ShortCircuitAmps), power);

    double available = Enumerable.Range(1, 900).Max(n => Power(n * ShortCircuitAmps / 900, tick));
    watts.Add((available, drawn, power));
}

double possible = watts.Sum(w => w.Available),
    helm = watts.Sum(w => w.Drawn) / possible,
    classic = watts.Sum(w => w.Observed) / possible;
Console.WriteLine(
    $"Fraction of the available energy: Helm {helm:P1} (exploration included), perturb-and-observe {classic:P1}"
);

PlotModel plot = new()
{
    Title = "A solar string under moving shade",
    TitleFontSize = 15,
    DefaultFont = "Arial",
    Background = OxyColors.White,
};
plot.Axes.Add(
    new LinearAxis
    {
        Position = AxisPosition.Bottom,
        Title = "Seconds",
        AxisTitleDistance = 10,
    }
);
plot.Axes.Add(
    new LinearAxis
    {
        Position = AxisPosition.Left,
        Title = "Watts (mean of 3 s)",
        AxisTitleDistance = 16,
        Minimum = 0,
        MaximumPadding = 0.05,
    }
);
plot.Legends.Add(
    new Legend
    {
        LegendPlacement = LegendPlacement.Outside,
        LegendPosition = LegendPosition.BottomCenter,
        LegendOrientation = LegendOrientation.Horizontal,
        LegendItemSpacing = 70,
        LegendPadding = 45,
    }
);
Draw("available", "#CCCCCC", 7, LineStyle.Solid, watts.Select(w => w.Available));
Draw("Helm, exploration included", "#0072B2", 2, LineStyle.Solid, watts.Select(w => w.Drawn));
Draw("perturb-and-observe", "#D55E00", 2, LineStyle.Dash, watts.Select(w => w.Observed));
File.WriteAllText(
    args is [string path] ? path : "solar.svg",
    new SvgExporter { Width = 800, Height = 400 }.ExportToString(plot)
);
return helm >= 0.96 ? 0 : 1;

void Draw(string title, string colour, double thickness, LineStyle style, IEnumerable<double> series)
{
    LineSeries line = new()
    {
        Title = title,
        Color = OxyColor.Parse(colour),
        StrokeThickness = thickness,
        LineStyle = style,
    };
    line.Points.AddRange(
        series.Chunk(60).Select((chunk, n) => new DataPoint((n + 0.5) * 60 * TickSeconds, chunk.Average()))
    );
    plot.Series.Add(line);
}
