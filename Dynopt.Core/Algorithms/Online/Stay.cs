using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online;

/// <summary>What an operator has without an optimizer. A controller that does worse does harm.</summary>
internal sealed class Stay : IMethod<Stay.State>
{
    internal sealed record State(ImmutableArray<double> Point, double Reading) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() => [Dithering.View(Point, Point, Reading)];
    }

    public static Algorithm Definition { get; } =
        Algorithm.Define("stay", 1, "Stays at the start point, to show what doing nothing loses", [], _ => new Stay());

    public State Start(StepContext step) => Read(step.StartPoint().Seal(), step);

    public State Step(State state, StepContext step) => Read(state.Point, step);

    private static State Read(ImmutableArray<double> point, StepContext step)
    {
        double reading = step.Evaluate(point.AsSpan());
        step.TakeAnnouncement();
        return new(point, reading);
    }
}
