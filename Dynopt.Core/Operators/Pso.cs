using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Dynopt.Operators;

/// <summary>
/// How particles start and fly: the PSO update with an inertia weight, a speed limit and a boundary policy.
/// </summary>
internal sealed class Pso(Settings settings)
{
    public static readonly Parameter InertiaWeight = Parameter.Number("inertia", 0.729844, 0, 1, "Inertia weight (w).");
    public static readonly Parameter Acceleration = Parameter.Number(
        "acceleration",
        1.49618,
        0,
        4,
        "Acceleration coefficients (c1 and c2)."
    );
    public static readonly Parameter MaxVelocity = Parameter
        .Number("max_velocity", 0, 0, 1e9, "Limit on each component of a velocity.")
        .Or("none")
        .DefaultingTo("none");
    public static readonly Parameter Boundary = Parameter.Choice(
        "boundary",
        "clamp",
        ["clamp", "none"],
        "Whether particles stop at the box. On your own objective they rebound from it."
    );

    // Even without a boundary, settings that diverge must not reach infinity.
    private const double FarFence = 1e12;

    // Coordinates are moved this many at a time, so that their scratch fits on the stack.
    private const int Stretch = 64;

    private readonly double _limit = settings.NumberOrWord(MaxVelocity) ?? FarFence;
    private readonly bool _clamps = settings.Choice(Boundary) == "clamp";

    public double Inertia { get; } = settings.Number(InertiaWeight);

    public double Pull { get; } = settings.Number(Acceleration);

    /// <summary>
    /// Whether particles rebound from a user's bounds. Revision 1 of the first swarms stopped there; every later
    /// algorithm sets this.
    /// </summary>
    public bool Rebounds { get; init; } = settings.Revision > 1;

    /// <summary>The shared parameters, with the defaults in which papers differ.</summary>
    public static Parameter[] Parameters(string boundary, string maxVelocity = "none") =>
        [InertiaWeight, Acceleration, MaxVelocity.DefaultingTo(maxVelocity), Boundary.DefaultingTo(boundary)];

    /// <summary>The region that positions may not leave.</summary>
    public Fence Fence(StepContext step) =>
        _clamps || step.Confined
            ? new(step.Box.Lower, step.Box.Upper, Rebounds && step.Confined)
            : new(-FarFence, FarFence, Rebounds: false);

    /// <summary>One iteration: every particle moves, is evaluated, and updates its pbest.</summary>
    public void Sweep(SwarmDraft swarm, StepContext step)
    {
        Move(swarm, swarm.Attractor, step);
        step.EvaluateAll(swarm.Positions, swarm.Values);
        swarm.Remember();
    }

    /// <summary>
    /// v = w·v + c1·r1·(pbest − x) + c2·r2·(guide − x), with fresh factors on each axis; then x += v. There is one
    /// guide for the swarm, or one for each particle.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Move(SwarmDraft swarm, ReadOnlySpan<double> guides, StepContext step)
    {
        Span<double> positions = swarm.Positions;
        Span<double> velocities = swarm.Velocities[..positions.Length];
        ReadOnlySpan<double> memories = swarm.Memories[..positions.Length];
        Fence fence = Fence(step);
        Span<ulong> bits = stackalloc ulong[Stretch];
        Span<double> goals = stackalloc double[Stretch];
        for (int first = 0; first < positions.Length; first += Stretch)
        {
            int count = Math.Min(Stretch, positions.Length - first);
            Prepare(bits[..count], goals, guides, first % guides.Length, step.Random);
            int n = 0;
            for (; !fence.Rebounds && n + PortableLanes.Count <= count; n += PortableLanes.Count)
            {
                int at = first + n;
                MoveEight(positions[at..], velocities[at..], memories[at..], goals[n..], bits[n..], fence);
            }

            for (int at = first + n; n < count; n++, at++)
            {
                double x = positions[at];
                double pull = Draws.High(bits[n]) * (memories[at] - x) + Draws.Low(bits[n]) * (goals[n] - x);
                Advance(ref positions[at], ref velocities[at], Inertia * velocities[at] + Pull * pull, fence);
            }
        }
    }

    /// <summary>Moves one coordinate. At the fence it stops or rebounds, and loses its velocity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(ref double position, ref double velocity, double wanted, in Fence fence)
    {
        double limited = double.MinNative(double.MaxNative(wanted, -_limit), _limit);
        double moved = position + limited;
        (position, velocity) = moved < fence.Lower || moved > fence.Upper ? (fence.Keep(moved), 0) : (moved, limited);
    }

    /// <summary>A point drawn uniformly from a ball, and kept inside the fence.</summary>
    public void PlaceNear(Span<double> point, ReadOnlySpan<double> centre, double radius, StepContext step)
    {
        step.Random.InBall(point, centre, radius);
        Fence fence = Fence(step);
        foreach (ref double coordinate in point)
        {
            coordinate = fence.Clamp(coordinate);
        }
    }

    /// <summary>Draws each coordinate's two random factors, and lays out its guide.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Prepare(
        Span<ulong> bits,
        Span<double> goals,
        ReadOnlySpan<double> guides,
        int guide,
        Draws draws
    )
    {
        Rng rng = draws.Rng;
        goals = goals[..bits.Length];
        for (int n = 0; n < bits.Length; n++)
        {
            (bits[n], goals[n], rng) = (rng.Output(), guides[guide], rng.Advance());
            guide = guide + 1 == guides.Length ? 0 : guide + 1;
        }

        draws.Rng = rng;
    }

    /// <summary>The update and <see cref="Advance"/> on eight coordinates that stop at the fence, bit for bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveEight(
        Span<double> positions,
        Span<double> velocities,
        ReadOnlySpan<double> memories,
        ReadOnlySpan<double> goals,
        ReadOnlySpan<ulong> bits,
        in Fence fence
    )
    {
        Lanes x = Vector512.Create<double>(positions);
        Vector512<ulong> drawn = Vector512.Create(bits);
        Lanes pull =
            Draws.Low(drawn >> 32) * (Vector512.Create(memories) - x)
            + Draws.Low(drawn) * (Vector512.Create(goals) - x);
        Lanes velocity = Vector512.ClampNative(
            Inertia * Vector512.Create<double>(velocities) + Pull * pull,
            Vector512.Create(-_limit),
            Vector512.Create(_limit)
        );
        Lanes moved = x + velocity;
        Lanes stopped = Vector512.ClampNative(moved, Vector512.Create(fence.Lower), Vector512.Create(fence.Upper));
        stopped.CopyTo(positions);
        (velocity & Vector512.Equals(moved, stopped)).CopyTo(velocities);
    }
}
