using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>A swarm that clustering has formed, with the radius that it had then.</summary>
internal readonly record struct Cluster(Swarm Swarm, double BirthRadius) : ISearcher
{
    ReadOnlySpan<double> ISearcher.Place => Swarm.Attractor;

    double ISearcher.Fitness => Swarm.AttractorValue;
}

/// <summary>The swarms of a clustering PSO, and the best points of those that have converged.</summary>
internal sealed record Clusters(ImmutableArray<Cluster> Swarms, ImmutableArray<Sample> Archive, Round Round)
    : IPopulation
{
    public int Particles() => Swarms.Sum(cluster => cluster.Swarm.Size);

    public IEnumerable<Subpopulation> Subpopulations() =>
        Swarms.Select(cluster => cluster.Swarm.View(asleep: false, explores: false));
}

/// <summary>
/// What CPSO, CPSOR and AMSO share: forming swarms by clustering, their moves, the learning of each gbest, and the
/// removal of swarms that overlap or have converged.
/// </summary>
internal abstract class ClusterSwarms(Settings settings)
{
    private static readonly Parameter MostInSwarm = Parameter.Whole(
        "swarm_size",
        7,
        2,
        100,
        "The most particles in a swarm (max_subsize)."
    );
    private static readonly Parameter Overlap = Parameter.Number(
        "overlap",
        0.7,
        0,
        1,
        "Two swarms merge when more than this fraction of each lies within the other's first radius."
    );

    private const double ConvergedRadius = 1e-4;

    // Bounds the memory on an objective that never changes.
    private const int MostArchived = 300;

    private readonly Pso _pso = new(settings);
    private readonly double _overlap = settings.Number(Overlap);

    protected int SwarmSize { get; } = settings.Whole(MostInSwarm);

    protected static Parameter[] Parameters(int swarmSize, double overlap) =>
        [MostInSwarm.DefaultingTo(swarmSize), Overlap.DefaultingTo(overlap), .. Constriction.Parameters(0.6, 1.7)];

    /// <summary>The points of samples, end to end.</summary>
    protected static double[] Points(IEnumerable<Sample> samples) => [.. samples.SelectMany(sample => sample.Point)];

    /// <summary>Evaluates the points with so many uniform ones, and clusters them into swarms.</summary>
    protected ImmutableArray<Cluster> Form(ReadOnlySpan<double> known, int uniform, StepContext step)
    {
        SwarmDraft all = Members.At(Members.WithUniform(known, uniform, step), step);
        List<Cluster> clusters = [];
        foreach (int[] members in Clustering.UpToSize(all.Positions, all.Dimensions, SwarmSize))
        {
            SwarmDraft swarm = all.Subset(members);
            double radius = swarm.Radius();
            double speed = StartSpeed(radius, step.Box);
            step.Random.Fill(swarm.Velocities, -speed, speed);
            clusters.Add(new(swarm.Seal(), radius));
        }

        return [.. clusters];
    }

    /// <summary>One step: the response to a change, or some turns. The last turn is followed by the removals.</summary>
    protected (Clusters Next, bool IterationEnded) Advance(Clusters state, StepContext step)
    {
        (bool changed, Round round) = state.Round.CheckForChange(state.Swarms.AsSpan(), step);
        if (changed)
        {
            return (RespondToChange(state with { Round = round }, step), false);
        }

        Cluster[] swarms = state.Swarms.Redraft(step);
        (bool completed, round) = round.Continue(swarms, Move, step);
        return completed
            ? (ArchiveConverged(MergeOverlapping(swarms, step.Box.Dimensions), state.Archive, round, step.Box), true)
            : (new(swarms.Seal(), state.Archive, round), false);
    }

    protected abstract Clusters RespondToChange(Clusters state, StepContext step);

    protected virtual double StartSpeed(double birthRadius, Box box) => box.Width / 4;

    protected virtual double SpeedLimit(double birthRadius, Box box) => box.Width / 5;

    /// <summary>Whether the gbest tries an axis that holds this fraction of its distance from the particle.</summary>
    protected virtual bool TriesAxis(double fraction, Draws draws) => true;

    private static Clusters ArchiveConverged(Cluster[] swarms, ImmutableArray<Sample> archive, Round round, Box box)
    {
        Span<bool> converged = stackalloc bool[swarms.Length];
        for (int s = 0; s < swarms.Length; s++)
        {
            Swarm swarm = swarms[s].Swarm;
            converged[s] = Members.Radius(swarm.Pbests(), box.Dimensions) < ConvergedRadius * box.Unit();
            if (converged[s])
            {
                archive = archive.Add(new([.. swarm.Attractor], swarm.AttractorValue));
            }
        }

        if (archive.Length > MostArchived)
        {
            archive = [.. archive.OrderByDescending(sample => sample.Value).Take(MostArchived)];
        }

        return new(Exclusion.Without(swarms, converged).Seal(), archive, round);
    }

    private Cluster Move(Cluster cluster, StepContext step)
    {
        SwarmDraft swarm = cluster.Swarm.Redraft(step);
        double limit = SpeedLimit(cluster.BirthRadius, step.Box);
        for (int i = 0; i < swarm.Size && !step.Interrupted; i++)
        {
            MoveParticle(swarm, i, limit, step);
            double value = swarm.Values[i] = step.Evaluate(swarm.Position(i));
            if (value > swarm.AttractorValue)
            {
                swarm.ResetMemory(i);
                swarm.SetAttractor(swarm.Position(i), value);
            }
            else if (value > swarm.MemoryValues[i])
            {
                swarm.ResetMemory(i);
                Learn(swarm, swarm.Position(i), step);
            }
        }

        return cluster with
        {
            Swarm = swarm.Seal(),
        };
    }

    private void MoveParticle(SwarmDraft swarm, int i, double limit, StepContext step)
    {
        Span<double> x = swarm.Position(i);
        Span<double> v = swarm.Velocity(i);
        ReadOnlySpan<double> pbest = swarm.Memory(i);
        ReadOnlySpan<double> gbest = swarm.Attractor;
        Walls walls = _pso.Walls(step);
        for (int j = 0; j < x.Length; j++)
        {
            ulong bits = step.Random.Bits();
            double pull = Draws.High(bits) * (pbest[j] - x[j]) + Draws.Low(bits) * (gbest[j] - x[j]);
            _pso.Advance(ref x[j], ref v[j], Math.Clamp(_pso.Inertia * v[j] + _pso.Pull * pull, -limit, limit), walls);
        }
    }

    /// <summary>The gbest takes each coordinate of an improved particle that makes it better.</summary>
    private void Learn(SwarmDraft swarm, ReadOnlySpan<double> particle, StepContext step)
    {
        int best = Geometry.ArgMax(swarm.MemoryValues);
        Span<double> gbest = swarm.Attractor;
        double distance = 0;
        for (int j = 0; j < gbest.Length; j++)
        {
            distance += Math.Abs(particle[j] - gbest[j]);
        }

        for (int j = 0; j < gbest.Length && !step.Interrupted; j++)
        {
            double own = gbest[j];
            if (!TriesAxis(Math.Abs(particle[j] - own) / distance, step.Random))
            {
                continue;
            }

            gbest[j] = particle[j];
            double value = step.Evaluate(gbest);
            if (value > swarm.AttractorValue)
            {
                gbest.CopyTo(swarm.Memory(best));
                swarm.MemoryValues[best] = value;
                swarm.SetAttractor(gbest, value);
            }
            else
            {
                gbest[j] = own;
            }
        }
    }

    private Cluster[] MergeOverlapping(Cluster[] swarms, int dimensions)
    {
        double[] centres = new double[swarms.Length * dimensions];
        Span<double> Centre(int s) => centres.AsSpan(s * dimensions, dimensions);
        bool Covers(int s, int other) =>
            Members.FractionWithin(swarms[other].Swarm.Pbests(), Centre(s), swarms[s].BirthRadius) > _overlap;

        Span<bool> merged = stackalloc bool[swarms.Length];
        merged.Clear();
        for (int s = 0; s < swarms.Length; s++)
        {
            Members.Centre(swarms[s].Swarm.Pbests(), Centre(s));
            for (int earlier = 0; earlier < s && !merged[s]; earlier++)
            {
                if (!merged[earlier] && Covers(s, earlier) && Covers(earlier, s))
                {
                    (swarms[earlier], merged[s]) = (Merge(swarms[earlier], swarms[s]), true);
                    Members.Centre(swarms[earlier].Swarm.Pbests(), Centre(earlier));
                }
            }
        }

        return Exclusion.Without(swarms, merged);
    }

    private Cluster Merge(Cluster a, Cluster b) =>
        new(a.Swarm.Draft().Joined(b.Swarm.Draft()).Fittest(SwarmSize).Seal(), (a.BirthRadius + b.BirthRadius) / 2);
}
