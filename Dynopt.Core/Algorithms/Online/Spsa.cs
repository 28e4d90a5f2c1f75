using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online;

/// <summary>Simultaneous perturbation stochastic approximation (Spall 1992), with constant gains so that it tracks.</summary>
internal sealed class Spsa(Settings settings) : IMethod<Spsa.State>
{
    internal sealed record State(ImmutableArray<double> Centre, ImmutableArray<double> Last, double Level) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() => [Dithering.View(Centre, Last, Level)];
    }

    private readonly Dithering _dithering = new(settings);

    public static Algorithm Definition { get; } =
        Algorithm.Define(
            "spsa",
            1,
            "Simultaneous perturbation (Spall 1992), with a dither and a gain to tune",
            Dithering.Parameters,
            settings => new Spsa(settings)
        );

    public State Start(StepContext step)
    {
        ImmutableArray<double> start = step.StartPoint().Seal();
        return new(start, start, step.Evaluate(start.AsSpan()));
    }

    public State Step(State state, StepContext step)
    {
        double[] signs = [.. state.Centre.Select(_ => 2.0 * step.Random.Index(2) - 1)];
        double[] plus = _dithering.Trial(state.Centre, signs, state.Last.AsSpan(), step);
        double[] minus = _dithering.Trial(state.Centre, [.. signs.Select(sign => -sign)], plus, step);
        double above = step.Evaluate(plus);
        step.TakeAnnouncement();
        double below = step.Evaluate(minus);
        bool straddles = step.TakeAnnouncement();

        ImmutableArray<double> centre = _dithering.Climb(state.Centre, signs, above / 2 - below / 2, step.Box);
        double level = straddles ? below : above / 2 + below / 2;
        step.Recommend(step.Settable(centre.AsSpan()), level);
        return new(centre, minus.Seal(), level);
    }
}
