namespace Dynopt.Operators;

/// <summary>
/// How many members AMP makes up at a refill. It learns from the targets that have led to each number of populations.
/// </summary>
/// <param name="Target">The last target (T).</param>
/// <param name="Populations">The number of populations at the last refill (n′).</param>
/// <param name="History">The earlier targets, by the number of populations that they led to.</param>
internal sealed record AdaptiveSize(int Target, int Populations, ImmutableArray<AdaptiveSize.Targets> History)
{
    /// <summary>Welford's running mean and sum of squared deviations.</summary>
    internal readonly record struct Targets(int Count, double Mean, double Squares)
    {
        public Targets With(int target)
        {
            double mean = Mean + (target - Mean) / (Count + 1);
            return new(Count + 1, mean, Squares + (target - Mean) * (target - mean));
        }
    }

    public const int Fewest = 10;
    public const int Most = 1000;

    public static AdaptiveSize First => new(0, 0, []);

    public AdaptiveSize Next(int populations, int members, int increment, Draws draws)
    {
        (int last, int gained) = History.IsEmpty ? (members, 0) : (Target, populations - Populations);
        Targets[] history = new Targets[Math.Max(History.Length, populations + 1)];
        History.CopyTo(history);
        Targets known = history[populations] = history[populations].With(last);
        double target = known.Mean + Math.Sqrt(known.Squares / known.Count) * draws.Normal();
        target += draws.Uniform() < Math.Abs(gained) / 3.0 ? increment * gained : 0;
        target = target <= members ? members + 2 * increment : target;
        return new((int)Math.Clamp(Math.Ceiling(target), Fewest, Most), populations, [.. history]);
    }
}
