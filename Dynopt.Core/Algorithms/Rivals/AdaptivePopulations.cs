using Dynopt.Numerics;
using Dynopt.Operators;

namespace Dynopt.Algorithms.Rivals;

/// <summary>One population of AMP.</summary>
/// <param name="Swarm">The members.</param>
/// <param name="BirthRadius">Its radius when it was formed.</param>
/// <param name="Radius">Its radius after its last turn.</param>
/// <param name="Stalls">Its turns in a row in which the radius shrank by less than a tenth.</param>
/// <param name="Asleep">Whether it has converged.</param>
/// <param name="Stagnant">Whether it has stalled for too long.</param>
internal readonly record struct Colony(
    Swarm Swarm,
    double BirthRadius,
    double Radius,
    int Stalls,
    bool Asleep,
    bool Stagnant
) : ISearcher
{
    ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

    double ISearcher.Fitness => Swarm.AttractorValue;
}

/// <param name="All">The populations.</param>
/// <param name="Waiting">Points, end to end, whose clusters were too small. They have not been evaluated.</param>
/// <param name="Size">The target of a refill.</param>
/// <param name="Round">The iteration under way.</param>
internal sealed record Colonies(
    ImmutableArray<Colony> All,
    ImmutableArray<double> Waiting,
    AdaptiveSize Size,
    Round Round
) : IPopulation
{
    public IEnumerable<Subpopulation> Subpopulations() =>
        All.Select(colony => colony.Swarm.View(colony.Asleep, explores: false));
}

/// <summary>
/// After C. Li, T. T. Nguyen, M. Yang, M. Mavrovouniotis and S. Yang, "An Adaptive Multipopulation Framework for
/// Locating and Tracking Multiple Optima", IEEE TEVC 20(4), 2016, without its avoidance of explored peaks.
/// </summary>
internal abstract class AdaptivePopulations(Settings settings) : IMethod<Colonies>
{
    private static readonly Parameter Size = Parameter.Whole(
        "size",
        100,
        AdaptiveSize.Fewest,
        AdaptiveSize.Most,
        "Points that are clustered at first."
    );
    private static readonly Parameter Increment = Parameter.Whole(
        "increment",
        10,
        1,
        100,
        "Members added at a refill for each population gained since the last (K)."
    );
    private static readonly Parameter Trials = Parameter.Whole(
        "trials",
        2,
        1,
        100,
        "Random points around each population's best in each iteration."
    );

    private const double AsleepRadius = 1e-5;
    private const double SleeperBirthRadius = 0.2;

    private readonly int _size = settings.Whole(Size);
    private readonly int _increment = settings.Whole(Increment);
    private readonly int _trials = settings.Whole(Trials);

    /// <summary>The points of smaller clusters wait for the next refill.</summary>
    protected abstract int SmallestColony { get; }

    /// <summary>Two collide when more than this fraction of each lies within the other's birth radius.</summary>
    protected abstract double CollisionFraction { get; }

    /// <summary>The uniform points that a refill adds when the target has been reached already.</summary>
    protected abstract int Surplus { get; }

    public Colonies Start(StepContext step) => Cluster(new([], [], AdaptiveSize.First, default), _size, step);

    public Colonies Step(Colonies state, StepContext step)
    {
        (bool changed, Round round) = state.Round.CheckForChange(state.All.AsSpan(), step);
        Colony[] colonies = state.All.Redraft(step);
        if (changed)
        {
            foreach (ref Colony colony in colonies.AsSpan())
            {
                colony = colony with { Swarm = RespondToChange(colony.Swarm, step) };
            }

            return state with
            {
                All = colonies.Seal(),
                Round = round,
            };
        }

        (bool completed, round) = round.Continue(colonies, TakeTurn, step);
        if (!completed)
        {
            return state with { All = colonies.Seal(), Round = round };
        }

        double converged = 0.005 * step.Box.Width * Math.Sqrt(step.Box.Dimensions); // ε
        MarkStagnant(colonies, converged);
        colonies = WithoutCollisions(colonies);
        state = state with { All = colonies.Seal(), Round = round };
        return MeanRadius(colonies, withStagnant: false) < converged ? Refill(state, step) : state;
    }

    internal static void MarkStagnant(Span<Colony> colonies, double converged)
    {
        double wide = Math.Max(converged, MeanRadius(colonies, withStagnant: true));
        foreach (ref Colony colony in colonies)
        {
            int size = colony.Swarm.Size;
            bool stalled = colony.Stalls > 10 * size || colony.Stalls > size && colony.Radius >= wide;
            colony = colony with { Stagnant = stalled && !colony.Asleep };
        }
    }

    protected static Parameter[] Parameters(int increment, int trials) =>
        [Size, Increment.DefaultingTo(increment), Trials.DefaultingTo(trials)];

    /// <summary>One generation of the optimizer.</summary>
    protected abstract void Evolve(SwarmDraft swarm, StepContext step);

    /// <summary>Draws a trial for the best member, of a population that is stagnant or not.</summary>
    protected virtual void DrawTrial(SwarmDraft swarm, int best, double radius, bool stagnant, StepContext step)
    {
        if (stagnant)
        {
            Perturbation.Cauchy(swarm.Position(best), swarm.Attractor, step.Box.Width / 10, step);
        }
        else
        {
            Perturbation.Gaussian(swarm.Position(best), swarm.Attractor, radius, step);
        }
    }

    /// <summary>Takes note of the value of a trial that counts only if it is better.</summary>
    protected abstract void Settle(SwarmDraft swarm, int member, double value);

    protected abstract Swarm RespondToChange(Swarm swarm, StepContext step);

    /// <summary>Of the waking colonies, or 0 where there is none.</summary>
    private static double MeanRadius(ReadOnlySpan<Colony> colonies, bool withStagnant)
    {
        (double sum, int count) = (0, 0);
        foreach (Colony colony in colonies)
        {
            if (!colony.Asleep && (withStagnant || !colony.Stagnant))
            {
                (sum, count) = (sum + colony.Radius, count + 1);
            }
        }

        return sum / Math.Max(1, count);
    }

    private Colony TakeTurn(Colony colony, StepContext step)
    {
        SwarmDraft swarm = colony.Swarm.Redraft(step);
        if (!colony.Asleep)
        {
            Evolve(swarm, step);
            swarm.UpdateAttractor();
        }

        double unit = step.Box.Unit();
        double radius = swarm.Radius();
        bool shrank = radius < 0.9 * (colony.Radius + 1e-6 * unit);
        int stalls = shrank || colony.Stagnant ? 0 : colony.Stalls + 1;
        if (colony.Stagnant)
        {
            Jump(swarm, radius, step);
        }
        else
        {
            Probe(swarm, radius, step);
        }

        return radius < AsleepRadius * unit
            ? new(swarm.Seal(), SleeperBirthRadius * unit, radius, stalls, Asleep: true, Stagnant: false)
            : new(swarm.Seal(), colony.BirthRadius, radius, stalls, colony.Asleep, colony.Stagnant);
    }

    private void Probe(SwarmDraft swarm, double radius, StepContext step)
    {
        int best = Geometry.ArgMax(swarm.MemoryValues);
        for (int trial = 0; trial < _trials && !step.Interrupted; trial++)
        {
            DrawTrial(swarm, best, radius, stagnant: false, step);
            Settle(swarm, best, step.Evaluate(swarm.Position(best)));
            swarm.SetAttractor(swarm.Memory(best), swarm.MemoryValues[best]);
        }
    }

    /// <summary>The best member leaves, for better or worse.</summary>
    private void Jump(SwarmDraft swarm, double radius, StepContext step)
    {
        int best = Geometry.ArgMax(swarm.MemoryValues);
        DrawTrial(swarm, best, radius, stagnant: true, step);
        swarm.Values[best] = step.Evaluate(swarm.Position(best));
        swarm.ResetMemory(best);
        swarm.ForgetAttractor();
        swarm.UpdateAttractor();
    }

    private Colony[] WithoutCollisions(Colony[] colonies)
    {
        Span<bool> lost = stackalloc bool[colonies.Length];
        lost.Clear();
        for (int c = 1; c < colonies.Length; c++)
        {
            for (int other = 0; other < c && !lost[c]; other++)
            {
                if (!lost[other] && Collide(colonies[c], colonies[other]))
                {
                    bool wins = colonies[c].Swarm.AttractorValue > colonies[other].Swarm.AttractorValue;
                    (int better, int worse) = wins ? (c, other) : (other, c);
                    colonies[better] = colonies[better] with { Stalls = 0, Asleep = false, Stagnant = false };
                    lost[worse] = true;
                }
            }
        }

        return Exclusion.Without(colonies, lost);
    }

    private bool Collide(in Colony a, in Colony b) =>
        Geometry.Within(a.Swarm.Attractor, b.Swarm.Attractor, double.MinNative(a.BirthRadius, b.BirthRadius))
        && Covers(a, b)
        && Covers(b, a);

    private bool Covers(in Colony host, in Colony guest)
    {
        Span<double> centre = stackalloc double[host.Swarm.Dimensions];
        Members.Centre(host.Swarm.Pbests(), centre);
        return Members.FractionWithin(guest.Swarm.Positions, centre, host.BirthRadius) > CollisionFraction;
    }

    private Colonies Refill(Colonies state, StepContext step)
    {
        int members = state.All.Sum(colony => colony.Swarm.Size);
        AdaptiveSize size = state.Size.Next(state.All.Length, members, _increment, step.Random);
        int missing = size.Target - members - state.Waiting.Length / step.Box.Dimensions;
        int uniform = missing > 0 ? missing : Surplus;
        state = state with { All = [.. state.All.Select(colony => colony with { Asleep = false })], Size = size };
        return uniform > 0 && members < AdaptiveSize.Most ? Cluster(state, uniform, step) : state;
    }

    /// <summary>Clusters the waiting points with uniform ones, and evaluates the new colonies as one batch.</summary>
    private Colonies Cluster(Colonies state, int uniform, StepContext step)
    {
        int dimensions = step.Box.Dimensions;
        double[] points = Members.WithUniform(state.Waiting.AsSpan(), uniform, step);
        ILookup<bool, int[]> isLarge = Clustering
            .UntilBalanced(points, dimensions)
            .ToLookup(cluster => cluster.Length >= SmallestColony);
        double[] PointsOf(IEnumerable<int[]> clusters) =>
            [
                .. clusters
                    .SelectMany(cluster => cluster)
                    .SelectMany(i => points[(i * dimensions)..((i + 1) * dimensions)]),
            ];

        List<Colony> colonies = [.. state.All];
        if (isLarge[true].Any())
        {
            SwarmDraft founders = Members.At(PointsOf(isLarge[true]), step);
            int first = 0;
            foreach (int[] cluster in isLarge[true])
            {
                SwarmDraft swarm = founders.Subset([.. Enumerable.Range(first, cluster.Length)]);
                colonies.Add(new(swarm.Seal(), swarm.Radius(), swarm.Radius(), 0, Asleep: false, Stagnant: false));
                first += cluster.Length;
            }
        }

        return state with
        {
            All = [.. colonies],
            Waiting = PointsOf(isLarge[false]).Seal(),
        };
    }
}
