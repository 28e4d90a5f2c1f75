namespace Dynopt.Benchmarks;

/// <summary>When one environment begins, and how long it lasts.</summary>
/// <param name="Index">The number of environments before it.</param>
/// <param name="Start">The evaluations made before it.</param>
/// <param name="Length">Its own evaluations.</param>
/// <param name="Rng">The random stream of the later lengths.</param>
internal readonly record struct Timing(int Index, long Start, int Length, Rng Rng)
{
    // A stream of their own, so that irregular change times leave the landscapes and the noise as they are.
    private const RngPurpose ChangeTimes = (RngPurpose)3;

    public long End => Start + Length;

    public static Timing First(Schedule schedule, long seed, int run) =>
        Draw(schedule, 0, 0, Rng.For(seed, run, ChangeTimes));

    public Timing Next(Schedule schedule) => Draw(schedule, Index + 1, End, Rng);

    /// <summary>This and each later one, to the end of the run.</summary>
    public IEnumerable<Timing> Onward(Schedule schedule)
    {
        for (Timing timing = this; timing.Index < schedule.Environments; timing = timing.Next(schedule))
        {
            yield return timing;
        }
    }

    /// <summary>Uniform among the lengths with which the last environment can still end with the budget.</summary>
    private static Timing Draw(Schedule schedule, int index, long start, Rng rng)
    {
        long later = schedule.Environments - index - 1;
        if (schedule.Spread == 0 || later < 0)
        {
            return new(index, start, schedule.Period, rng);
        }

        (long shortest, long longest) = (schedule.Period - schedule.Spread, schedule.Period + schedule.Spread);
        long left = schedule.Budget - start;
        long least = Math.Max(shortest, left - later * longest);
        long most = Math.Min(longest, left - later * shortest);
        Draws draws = new(rng);
        return new(index, start, (int)least + draws.Index((int)(most - least + 1)), draws.Rng);
    }
}
