#:project ../../Dynopt.Core

// Tracks the lowest point of a bowl that creeps round a circle.  Run: dotnet run docs/examples/track.cs
using Dynopt;

static double Cost(IReadOnlyList<double> x, double time) =>
    Math.Pow(x[0] - 3 * Math.Sin(time), 2) + Math.Pow(x[1] - 3 * Math.Cos(time), 2);

var optimizer = Optimizer.Create(Direction.Minimize, [Bound.Linear(-5, 5), Bound.Linear(-5, 5)]);
for (double time = 0; time < 3; time += 0.0005)
{
    optimizer = optimizer.Tell(Cost(optimizer.Ask(), time));
}

Best best = optimizer.Best;
Console.WriteLine($"best ({best.Point[0]:F2}, {best.Point[1]:F2}), true ({3 * Math.Sin(3):F2}, {3 * Math.Cos(3):F2})");

// A checkpoint holds everything, so the copy asks for the same point next.
var copy = Optimizer.Restore(optimizer.Save());

// On a running plant every evaluation is paid. Helm starts where the plant stands, moves in small steps, and stays close.
Bound[] axes = [Bound.Linear(-5, 5).Named("x").WithMaxStep(0.2), Bound.Linear(-5, 5).Named("y").WithMaxStepShare(0.02)];
var loop = new PlantLoop(Optimizer.Online(Direction.Minimize, axes, start: [0.5, 2.5]));
using var stop = new CancellationTokenSource();
double clock = 0,
    paid = 0;

// Stands for your instrument. The operator stops the run in the middle of a measurement.
async Task<double> MeasureAsync(double[] point, CancellationToken cancellation)
{
    await ((clock += 0.0005) < 3 ? Task.CompletedTask : stop.CancelAsync());
    cancellation.ThrowIfCancellationRequested();
    paid += Cost(point, clock);
    return Cost(point, clock);
}

try
{
    while (true)
    {
        loop.Tell(await MeasureAsync(loop.Ask(), stop.Token));
    }
}
catch (OperationCanceledException)
{
    // The loop holds the latest optimizer, and knows that the last point may have been reached.
    foreach (double[] point in loop.Park())
    {
        loop.Tell(await MeasureAsync(point, CancellationToken.None));
    }
}

Optimizer plant = loop.Optimizer;
double meanCost = paid / plant.Evaluations;
Console.WriteLine(
    $"online: a mean cost of {meanCost:F4}, parked at ({plant.Best.Point[0]:F2}, {plant.Best.Point[1]:F2})"
);

bool tracked = Cost(best.Point, 3) < 0.05 && copy.Ask().SequenceEqual(optimizer.Ask());
return tracked && meanCost < 0.05 && plant.IsParked ? 0 : 1;
