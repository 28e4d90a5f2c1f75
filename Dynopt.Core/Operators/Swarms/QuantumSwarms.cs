using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>
/// A swarm of mQSO. Its quantum particles are drawn afresh in each iteration, so only the neutral ones are kept.
/// </summary>
internal readonly record struct QuantumSwarm(Swarm Neutral) : ISearcher
{
    ReadOnlySpan<double> ISearcher.Place => Neutral.Attractor;

    double ISearcher.Fitness => Neutral.AttractorValue;
}

/// <summary>The state of mQSO and AmQSO.</summary>
internal sealed record Multiswarm(ImmutableArray<QuantumSwarm> Swarms) : IPopulation
{
    public IEnumerable<Subpopulation> Subpopulations() =>
        Swarms.Select(swarm => swarm.Neutral.View(asleep: false, explores: false));
}

/// <summary>
/// What mQSO and AmQSO share (Blackwell and Branke 2006): neutral particles, a quantum cloud, and exclusion.
/// </summary>
internal sealed class QuantumSwarms(Settings settings, Pso pso)
{
    public static readonly Parameter NeutralCount = Parameter.Whole(
        "neutral",
        5,
        1,
        1000,
        "Ordinary particles in a swarm."
    );
    public static readonly Parameter QuantumCount = Parameter.Whole(
        "quantum",
        5,
        0,
        1000,
        "Quantum particles in a swarm."
    );
    public static readonly Parameter CloudRadius = Parameter.Number(
        "cloud_radius",
        0.5,
        0,
        1e9,
        "Quantum particles appear within this of the attractor (r_cloud)."
    );

    private readonly int _neutral = settings.Whole(NeutralCount);
    private readonly int _quantum = settings.Whole(QuantumCount);
    private readonly double _cloud = settings.Number(CloudRadius);
    private readonly double _speed = settings.Number(Restarts.StartVelocity);

    public QuantumSwarm Create(StepContext step) => new(Restarts.Scattered(_neutral, _speed, step).Seal());

    /// <summary>
    /// Each swarm tests for a change, moves its neutral particles and samples its cloud; or, if marked, starts afresh.
    /// </summary>
    public void Sweep(QuantumSwarm[] swarms, ReadOnlySpan<bool> restart, StepContext step)
    {
        bool announced = step.TakeAnnouncement();
        bool reported = announced;
        int size = _quantum * step.Box.Dimensions;
        Span<double> cloud = size <= 256 ? stackalloc double[size] : new double[size];
        for (int s = 0; s < swarms.Length && (announced || !step.Interrupted); s++)
        {
            if (restart[s])
            {
                swarms[s] = Create(step);
                continue;
            }

            SwarmDraft swarm = swarms[s].Neutral.Redraft(step);
            if (announced || step.Changes == Changes.Detected)
            {
                TestForChange(swarm, ref reported, step);
            }

            if (!announced)
            {
                pso.Sweep(swarm, step);
                swarm.UpdateAttractor();
                SampleCloud(swarm, cloud, step);
            }

            swarms[s] = new(swarm.Seal());
        }
    }

    /// <summary>Whether the neutral particles span more than the distance on some axis.</summary>
    public static bool IsFree(QuantumSwarm swarm, double distance)
    {
        ReadOnlySpan<double> positions = swarm.Neutral.Positions;
        int dimensions = swarm.Neutral.Dimensions;
        for (int j = 0; j < dimensions; j++)
        {
            double least = positions[j];
            double greatest = least;
            for (int at = j + dimensions; at < positions.Length; at += dimensions)
            {
                (least, greatest) = (double.MinNative(least, positions[at]), double.MaxNative(greatest, positions[at]));
            }

            if (greatest - least > distance)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Re-evaluates the attractor and, if its value differs, the pbests.</summary>
    private static void TestForChange(SwarmDraft swarm, ref bool reported, StepContext step)
    {
        double value = step.Evaluate(swarm.Attractor);
        if (value == swarm.AttractorValue)
        {
            return;
        }

        if (!reported && double.IsFinite(value) && double.IsFinite(swarm.AttractorValue))
        {
            step.ReportChange();
            reported = true;
        }

        swarm.SetAttractor(swarm.Attractor, value);
        step.EvaluateAll(swarm.Memories, swarm.MemoryValues);
        swarm.UpdateAttractor();
    }

    private void SampleCloud(SwarmDraft swarm, scoped Span<double> cloud, StepContext step)
    {
        int dimensions = swarm.Dimensions;
        for (int i = 0; i < _quantum; i++)
        {
            pso.PlaceNear(cloud.Slice(i * dimensions, dimensions), swarm.Attractor, _cloud, step);
        }

        Span<double> values = stackalloc double[_quantum];
        step.EvaluateAll(cloud, values);
        int best = Geometry.ArgMax(values);
        if (_quantum > 0 && values[best] > swarm.AttractorValue)
        {
            swarm.SetAttractor(cloud.Slice(best * dimensions, dimensions), values[best]);
        }
    }
}
