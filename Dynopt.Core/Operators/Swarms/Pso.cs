using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Dynopt.Operators;

/// <summary>
/// How particles move: the PSO update with an inertia weight, a speed limit and a boundary policy.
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
    public static readonly Parameter BestUpdate = Parameter.Choice(
        "best_update",
        "sweep",
        ["sweep", "particle"],
        "Whether a swarm's best is updated after its sweep, which is then one batch, or after each particle."
    );

    // Even without a boundary, settings that diverge must not reach infinity.
    private const double FarLimit = 1e12;

    private const int ShortGuide = 32;

    private readonly double _limit = settings.NumberOrWord(MaxVelocity) ?? FarLimit;
    private readonly bool _clamps = settings.Choice(Boundary) == "clamp";
    private readonly bool _updatesAfterEach =
        settings.Has(BestUpdate.Name) && settings.Choice(BestUpdate) == "particle";

    public double Inertia { get; } = settings.Number(InertiaWeight);

    public double Pull { get; } = settings.Number(Acceleration);

    private bool Rebounds { get; init; } = true;

    /// <summary>Particles that stop at a user's bounds, as they did in revision 1 of the papers' swarms.</summary>
    public static Pso StoppingAtBounds(Settings settings) => new(settings) { Rebounds = false };

    /// <summary>The shared parameters, with the defaults in which papers differ.</summary>
    public static Parameter[] Parameters(string boundary, string maxVelocity = "none") =>
        [InertiaWeight, Acceleration, MaxVelocity.DefaultingTo(maxVelocity), Boundary.DefaultingTo(boundary)];

    /// <summary>The region that positions may not leave.</summary>
    public Walls Walls(StepContext step) =>
        _clamps || step.Confined
            ? new(step.Box.Lower, step.Box.Upper, Rebounds && step.Confined)
            : new(-FarLimit, FarLimit, Rebounds: false);

    /// <summary>How many particles move, as one batch, before the swarm's best is updated.</summary>
    public int BatchSize(SwarmDraft swarm) => _updatesAfterEach ? 1 : swarm.Size;

    /// <summary>One iteration: every particle moves, is evaluated, and updates its pbest.</summary>
    public void Sweep(SwarmDraft swarm, StepContext step)
    {
        if (_updatesAfterEach)
        {
            SweepOneByOne(swarm, step);
            return;
        }

        Move(swarm, swarm.Attractor, step);
        step.EvaluateAll(swarm.Positions, swarm.Values);
        swarm.Remember();
    }

    /// <summary>
    /// v = w·v + c1·r1·(pbest − x) + c2·r2·(guide − x), with fresh factors on each axis; then x += v. There is one
    /// guide for the swarm, or one for each particle.
    /// </summary>
    public void Move(SwarmDraft swarm, ReadOnlySpan<double> guides, StepContext step) =>
        Move(swarm.Positions, swarm.Velocities, swarm.Memories, guides, step);

    /// <summary>Moves one coordinate. At a wall it stops or rebounds, and loses its velocity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(ref double position, ref double velocity, double wanted, in Walls walls)
    {
        double limited = double.MinNative(double.MaxNative(wanted, -_limit), _limit);
        double moved = position + limited;
        (position, velocity) = moved < walls.Lower || moved > walls.Upper ? (walls.Keep(moved), 0) : (moved, limited);
    }

    /// <summary>A point drawn uniformly from a ball, and kept inside the walls.</summary>
    public void PlaceNear(Span<double> point, ReadOnlySpan<double> centre, double radius, StepContext step)
    {
        step.Random.InBall(point, centre, radius);
        Walls walls = Walls(step);
        foreach (ref double coordinate in point)
        {
            coordinate = walls.Clamp(coordinate);
        }
    }

    private void Move(
        Span<double> positions,
        Span<double> velocities,
        ReadOnlySpan<double> memories,
        ReadOnlySpan<double> guides,
        StepContext step
    )
    {
        Walls walls = Walls(step);

        // Four copies of a short guide fill whole vectors.
        Span<double> copies = stackalloc double[Quad.Count * ShortGuide];
        scoped ReadOnlySpan<double> goals = guides.Length <= ShortGuide ? Repeated(guides, copies) : guides;
        for (int first = 0; first < positions.Length; first += goals.Length)
        {
            Span<double> x = positions.Slice(first, Math.Min(goals.Length, positions.Length - first));
            Span<double> v = velocities[first..];
            ReadOnlySpan<double> pbest = memories[first..];
            for (int n = walls.Rebounds ? 0 : MoveInFours(x, v, pbest, goals, walls, step.Random); n < x.Length; n++)
            {
                ulong bits = step.Random.Bits();
                double pull = Draws.High(bits) * (pbest[n] - x[n]) + Draws.Low(bits) * (goals[n] - x[n]);
                Advance(ref x[n], ref v[n], Inertia * v[n] + Pull * pull, walls);
            }
        }
    }

    /// <summary>Sharifi et al. (2015), Algorithm 1: a particle follows a best that those before it may have moved.</summary>
    private void SweepOneByOne(SwarmDraft swarm, StepContext step)
    {
        for (int i = 0; i < swarm.Size; i++)
        {
            Move(swarm.Position(i), swarm.Velocity(i), swarm.Memory(i), swarm.Attractor, step);
            swarm.Evaluate(i, 1, step);
            if (swarm.Values[i] > swarm.MemoryValues[i])
            {
                swarm.ResetMemory(i);
            }

            swarm.FollowFittest(i, 1);
        }
    }

    private static Span<double> Repeated(ReadOnlySpan<double> guide, Span<double> copies)
    {
        copies = copies[..(Quad.Count * guide.Length)];
        for (int first = 0; first < copies.Length; first += guide.Length)
        {
            Buffers.CopyRow(guide, copies[first..]);
        }

        return copies;
    }

    /// <summary>
    /// The update and <see cref="Advance"/>, bit for bit, on coordinates that stop at a wall. It returns how many it has
    /// moved, which leaves at most three.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int MoveInFours(
        Span<double> positions,
        Span<double> velocities,
        ReadOnlySpan<double> memories,
        ReadOnlySpan<double> guides,
        in Walls walls,
        Draws draws
    )
    {
        Span<Quad> xs = MemoryMarshal.Cast<double, Quad>(positions);
        Span<Quad> vs = MemoryMarshal.Cast<double, Quad>(velocities)[..xs.Length];
        ReadOnlySpan<Quad> pbests = MemoryMarshal.Cast<double, Quad>(memories)[..xs.Length];
        ReadOnlySpan<Quad> goals = MemoryMarshal.Cast<double, Quad>(guides)[..xs.Length];
        (Quad inertia, Quad acceleration) = (Vector256.Create(Inertia), Vector256.Create(Pull));
        (Quad slowest, Quad fastest) = (Vector256.Create(-_limit), Vector256.Create(_limit));
        (Quad lower, Quad upper) = (Vector256.Create(walls.Lower), Vector256.Create(walls.Upper));
        Rng rng = draws.Rng;
        for (int n = 0; n < xs.Length; n++)
        {
            Vector256<ulong> bits = Draws.FourBits(ref rng);
            Quad x = xs[n];
            Quad pull = Draws.Low(bits >> 32) * (pbests[n] - x) + Draws.Low(bits) * (goals[n] - x);
            Quad velocity = Vector256.ClampNative(inertia * vs[n] + acceleration * pull, slowest, fastest);
            Quad moved = x + velocity;
            Quad stopped = Vector256.ClampNative(moved, lower, upper);
            (xs[n], vs[n]) = (stopped, velocity & Vector256.Equals(moved, stopped));
        }

        draws.Rng = rng;
        return xs.Length * Quad.Count;
    }
}
