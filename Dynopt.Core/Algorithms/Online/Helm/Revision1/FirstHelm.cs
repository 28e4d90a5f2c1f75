using Dynopt.Parameters;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>
/// Revision 1 of Helm holds a running plant near its optimum, where every evaluation is paid. A step is one tick: it reads the plant,
/// and decides where to set it next.
/// </summary>
internal sealed class FirstHelm(double explore) : IMethod<HelmState>
{
    /// <summary>The filter's memory and its time a tick grow with the square of this.</summary>
    public const int MostAxes = 200;

    public HelmState Start(StepContext step)
    {
        if (step.Box.Dimensions > MostAxes)
        {
            throw new DynoptException(
                $"helm takes up to {MostAxes} axes, not {Text.Of(step.Box.Dimensions)}. For more, use spsa or vigil."
            );
        }

        ImmutableArray<double> point = [.. step.StartPoint()];
        ImmutableArray<double> start = new UnitCube(step).FromBox(point);
        HelmState state = new()
        {
            Point = point,
            Target = start,
            Survey = Survey.At(start, double.PositiveInfinity),
            Progress = new() { Home = start },
            Failures = Failures.None(start),
            Best = new(point, double.NegativeInfinity),
        };
        return Step(state, step);
    }

    public HelmState Step(HelmState state, StepContext step)
    {
        double reading = step.Evaluate(state.Point.AsSpan());
        bool announced = step.TakeAnnouncement();
        return step.Interrupted ? state : new HelmTick(state, explore, step).Next(reading, announced);
    }
}
