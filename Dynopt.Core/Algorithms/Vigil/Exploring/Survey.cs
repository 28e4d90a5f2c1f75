using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Algorithms.Vigil.Readings;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Dynopt.Algorithms.Vigil.Exploring;

/// <summary>
/// Reads random points until one lies on no known hill. Whatever its shape, a round hill falls with the distance from its
/// top. So a point is not on a tracker's hill if another point is nearer to that tracker and yet lower.
/// </summary>
internal sealed class Survey(VigilOptions options) : IScoutStart
{
    private const int Round = 10;

    // The ratio of the squared distances that counts as proof, since a tracker is not exactly on its top.
    private const double Proof = 1.1;

    /// <summary>
    /// The highest point that no tracker explains, with true; or else the one that comes nearest to that. A point above
    /// a tracker is not on that tracker's hill either.
    /// </summary>
    public static (int Index, bool IsNew) LeastExplained(RandomPoints survey, ReadOnlySpan<Climber> trackers)
    {
        ReadOnlySpan<double> values = survey.Values.AsSpan();
        Span<int> rising = stackalloc int[values.Length];
        Rank(values, rising);
        int failures = values[rising[0]] == double.NegativeInfinity ? values.Count(double.NegativeInfinity) : 0;
        Span<Quad> ratios = stackalloc Quad[values.Length];
        ratios.Fill(Vector256.Create(Proof));
        for (int first = 0; first < trackers.Length; first += Quad.Count)
        {
            Explain(survey, rising[failures..], trackers[first..], ratios);
        }

        (int chosen, double highest) = (rising[^1], 0);
        foreach (int i in rising[failures..])
        {
            Vector128<double> two = Vector128.MinNative(ratios[i].GetLower(), ratios[i].GetUpper());
            double ratio = double.MinNative(two[0], two[1]);
            (chosen, highest) = ratio >= highest ? (i, ratio) : (chosen, highest);
        }

        return (chosen, highest >= Proof);
    }

    public (VigilState Next, Sample? Start) Look(VigilState state, ref Reader reader)
    {
        RandomPoints latest = RandomPoints.Read(Round, ref reader);
        ImmutableArray<RandomPoints> rounds = state.Survey.Add(latest);
        bool isLast = rounds.Length * latest.Values.Length >= options.SurveySize;
        if (latest.Values[latest.Highest] > reader.LeadingValue)
        {
            return (state with { Survey = [] }, latest.At(latest.Highest));
        }

        // Testing each time that the survey has grown fourfold keeps the cost for each point constant.
        if (isLast || int.IsPow2(rounds.Length) && int.IsEvenInteger(int.Log2(rounds.Length)))
        {
            RandomPoints all = RandomPoints.Join(rounds);
            (int index, bool isNew) = LeastExplained(all, state.Trackers.AsSpan());
            if (isNew || isLast)
            {
                return (state with { Survey = [] }, all.At(index));
            }
        }

        return (state with { Survey = rounds }, null);
    }

    /// <summary>
    /// Lowers each point's ratio to its squared distance from a tracker over that of the nearest lower point. It takes the
    /// first four trackers side by side.
    /// </summary>
    private static void Explain(
        RandomPoints survey,
        ReadOnlySpan<int> rising,
        ReadOnlySpan<Climber> trackers,
        Span<Quad> ratios
    )
    {
        int last = trackers.Length - 1;
        (Climber a, Climber b, Climber c, Climber d) = (
            trackers[0],
            trackers[Math.Min(1, last)],
            trackers[Math.Min(2, last)],
            trackers[Math.Min(3, last)]
        );
        Span<Quad> means = stackalloc Quad[a.Mean.Length];
        for (int j = 0; j < means.Length; j++)
        {
            means[j] = Vector256.Create(a.Mean[j], b.Mean[j], c.Mean[j], d.Mean[j]);
        }

        Quad tops = Vector256.Create(a.Value, b.Value, c.Value, d.Value);
        Quad nearestLower = Vector256.Create(double.PositiveInfinity);
        ReadOnlySpan<double> points = survey.Points.AsSpan();
        foreach (int i in rising)
        {
            ReadOnlySpan<double> point = points.Slice(i * means.Length, means.Length);
            Quad distances = Quad.Zero;
            for (int j = 0; j < point.Length; j++)
            {
                Quad difference = means[j] - Vector256.Create(point[j]);
                distances += difference * difference;
            }

            Quad isBelow = Vector256.LessThanOrEqual(Vector256.Create(survey.Values[i]), tops);
            Quad ratio = Vector256.ConditionalSelect(
                isBelow,
                distances / nearestLower,
                Vector256.Create(double.PositiveInfinity)
            );
            ratios[i] = Vector256.MinNative(ratios[i], ratio);
            nearestLower = Vector256.MinNative(nearestLower, distances);
        }
    }

    /// <summary>Fills in the indices by rising value. For so few, counting the lower ones is faster than sorting.</summary>
    private static void Rank(ReadOnlySpan<double> values, Span<int> rising)
    {
        ReadOnlySpan<Quad> quads = MemoryMarshal.Cast<double, Quad>(values);
        Span<int> ties = stackalloc int[values.Length];
        ties.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            (Quad value, Vector256<long> counts) = (Vector256.Create(values[i]), default);
            foreach (Quad others in quads)
            {
                counts -= Vector256.LessThan(others, value).AsInt64();
            }

            int lower = (int)Vector256.Sum(counts);
            foreach (double other in values[(quads.Length * Quad.Count)..])
            {
                lower += other < values[i] ? 1 : 0;
            }

            rising[lower + ties[lower]++] = i;
        }
    }
}
