namespace Dynopt.Operators;

/// <summary>
/// The moves of differential evolution. A population is a swarm whose members are its pbests. A member's position
/// holds its trial, and is the member again once the trial is settled.
/// </summary>
internal static class DifferentialEvolution
{
    /// <summary>DE/best/2 needs four members besides the one that it leaves out.</summary>
    public const int SmallestPopulation = 5;

    public static readonly Parameter Scale = Parameter.Number("scale", 0.5, 0, 2, "Weight of the differences (F).");
    public static readonly Parameter Crossover = Parameter.Number(
        "crossover",
        0.6,
        0,
        1,
        "Chance that a coordinate comes from the mutant (CR)."
    );

    /// <summary>Draws distinct members, none of which is the one left out.</summary>
    public static void Pick(Span<int> picked, int size, int leftOut, Draws draws)
    {
        Span<int> pool = stackalloc int[size];
        for (int i = 0; i < size; i++)
        {
            pool[i] = i;
        }

        pool[leftOut] = --size;
        foreach (ref int member in picked)
        {
            int place = draws.Index(size--);
            (member, pool[place]) = (pool[place], pool[size]);
        }
    }

    /// <summary>Binomial crossover, in place. One axis always keeps the mutant's coordinate.</summary>
    public static void Cross(Span<double> mutant, ReadOnlySpan<double> parent, double rate, Draws draws)
    {
        int kept = draws.Index(mutant.Length);
        for (int j = 0; j < mutant.Length; j++)
        {
            // Chosen by a mask in place of a branch, which the CPU could not predict.
            long mask = -((draws.Uniform() < rate ? 1L : 0) | (j == kept ? 1L : 0));
            mutant[j] = BitConverter.Int64BitsToDouble(
                BitConverter.DoubleToInt64Bits(mutant[j]) & mask | BitConverter.DoubleToInt64Bits(parent[j]) & ~mask
            );
        }
    }

    /// <summary>DE/best/2/bin: best + F·(a + b − c − d), which replaces member i at once if it is better.</summary>
    public static void TryBestTwo(
        this SwarmDraft population,
        int i,
        int leftOut,
        (double Scale, double Crossover) rates,
        StepContext step
    )
    {
        Span<int> picked = stackalloc int[4];
        Pick(picked, population.Size, leftOut, step.Random);
        ReadOnlySpan<double> best = population.Attractor;
        ReadOnlySpan<double> a = population.Memory(picked[0]);
        ReadOnlySpan<double> b = population.Memory(picked[1]);
        ReadOnlySpan<double> c = population.Memory(picked[2]);
        ReadOnlySpan<double> d = population.Memory(picked[3]);
        Span<double> trial = population.Position(i);
        for (int j = 0; j < trial.Length; j++)
        {
            trial[j] = best[j] + rates.Scale * (a[j] + b[j] - c[j] - d[j]);
        }

        Cross(trial, population.Memory(i), rates.Crossover, step.Random);
        Walls.Keep(trial, step);
        population.Settle(i, step.Evaluate(trial));
    }

    /// <summary>The trial of member i replaces it if it is better, and is dropped otherwise.</summary>
    public static void Settle(this SwarmDraft population, int i, double value)
    {
        if (value > population.MemoryValues[i])
        {
            population.Values[i] = value;
            population.ResetMemory(i);
        }
        else
        {
            population.Memory(i).CopyTo(population.Position(i));
        }
    }
}
