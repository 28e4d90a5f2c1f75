using System.Runtime.CompilerServices;
using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>A swarm in one flat, immutable buffer, laid out as <see cref="SwarmDraft"/> reads it.</summary>
internal readonly record struct Swarm(int Size, int Dimensions, ImmutableArray<double> Data)
{
    /// <summary>The position that the particles are drawn to: the papers' gbest or cbest.</summary>
    internal ReadOnlySpan<double> Attractor => Data.AsSpan().Slice(1, Dimensions);

    internal double AttractorValue => Data[0];

    internal ReadOnlySpan<double> Positions => Data.AsSpan().Slice(1 + Dimensions + 2 * Size, Size * Dimensions);

    public SwarmDraft Draft() => new(Size, Dimensions, Data.Draft());

    /// <summary>A draft of a swarm that the step does not read again: see <see cref="Drafts.Redraft"/>.</summary>
    public SwarmDraft Redraft(StepContext step) => new(Size, Dimensions, Data.Redraft(step));

    public Subpopulation View(bool asleep, bool explores) =>
        new(Positions.Rows(Dimensions), new([.. Attractor], AttractorValue), asleep, explores);

    /// <summary>The swarm with the point as its attractor, if that is better.</summary>
    public Swarm Offered(ReadOnlySpan<double> point, double value)
    {
        if (value <= AttractorValue)
        {
            return this;
        }

        SwarmDraft draft = Draft();
        draft.SetAttractor(point, value);
        return draft.Seal();
    }
}

/// <summary>A step's private copy of a swarm.</summary>
internal readonly ref struct SwarmDraft(int size, int dimensions, double[] data)
{
    public int Size => size;

    public int Dimensions => dimensions;

    public double AttractorValue => data[0];

    public Span<double> Attractor => data.AsSpan(1, dimensions);

    public Span<double> Values => data.AsSpan(1 + dimensions, size);

    /// <summary>The value of each particle's pbest.</summary>
    public Span<double> MemoryValues => data.AsSpan(1 + dimensions + size, size);

    public Span<double> Positions => Rows(0, size);

    public Span<double> Velocities => Rows(size, size);

    /// <summary>Each particle's pbest.</summary>
    public Span<double> Memories => Rows(2 * size, size);

    /// <summary>A swarm at the origin that has seen nothing.</summary>
    public static SwarmDraft Blank(int size, int dimensions)
    {
        SwarmDraft swarm = new(size, dimensions, new double[1 + dimensions + size * (2 + 3 * dimensions)]);
        swarm.ForgetAttractor();
        return swarm;
    }

    public Span<double> Position(int i) => Rows(i, 1);

    public Span<double> Velocity(int i) => Rows(size + i, 1);

    public Span<double> Memory(int i) => Rows(2 * size + i, 1);

    public Swarm Seal() => new(size, dimensions, data.Seal());

    public void SetAttractor(scoped ReadOnlySpan<double> point, double value)
    {
        Buffers.CopyRow(point, Attractor);
        data[0] = value;
    }

    public void ForgetAttractor() => data[0] = double.NegativeInfinity;

    /// <summary>Takes the best pbest as the attractor, if it is no worse.</summary>
    public void UpdateAttractor()
    {
        int best = Geometry.ArgMax(MemoryValues);
        if (MemoryValues[best] >= AttractorValue)
        {
            SetAttractor(Memory(best), MemoryValues[best]);
        }
    }

    /// <summary>Evaluates the positions of so many particles as one batch.</summary>
    public void Evaluate(int first, int count, StepContext step) =>
        step.EvaluateAll(Rows(first, count), Values.Slice(first, count));

    /// <summary>Takes the best position of so many particles as the attractor, if it is better.</summary>
    public void FollowFittest(int first, int count)
    {
        int fittest = first + Geometry.ArgMax(Values.Slice(first, count));
        if (Values[fittest] > AttractorValue)
        {
            SetAttractor(Position(fittest), Values[fittest]);
        }
    }

    /// <summary>Updates the pbest of every particle that has improved on it.</summary>
    public void Remember()
    {
        Span<double> values = Values;
        Span<double> remembered = MemoryValues[..values.Length];
        Span<double> positions = Positions;
        Span<double> memories = Memories;

        // Listed without a branch, which would be mispredicted at every other particle.
        Span<int> improved = stackalloc int[values.Length];
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            improved[count] = i;
            count += values[i] > remembered[i] ? 1 : 0;
        }

        foreach (int i in improved[..count])
        {
            Buffers.CopyRow(positions.Slice(i * dimensions, dimensions), memories[(i * dimensions)..]);
            remembered[i] = values[i];
        }
    }

    /// <summary>Makes a particle's position its pbest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ResetMemory(int i)
    {
        Buffers.CopyRow(Position(i), Memory(i));
        MemoryValues[i] = Values[i];
    }

    public void CopyParticle(int i, SwarmDraft target, int slot)
    {
        Position(i).CopyTo(target.Position(slot));
        Velocity(i).CopyTo(target.Velocity(slot));
        Memory(i).CopyTo(target.Memory(slot));
        (target.Values[slot], target.MemoryValues[slot]) = (Values[i], MemoryValues[i]);
    }

    /// <summary>Whether all particles are nearer to each other than the distance.</summary>
    public bool DiameterBelow(double distance)
    {
        for (int i = 1; i < size; i++)
        {
            for (int other = 0; other < i; other++)
            {
                if (!Geometry.Within(Position(i), Position(other), distance))
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Rows(int first, int count) =>
        data.AsSpan(1 + dimensions + 2 * size + first * dimensions, count * dimensions);
}
