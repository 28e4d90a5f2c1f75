using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dynopt.Algorithms.Vigil.Readings;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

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
        Span<Lanes> ratios = stackalloc Lanes[values.Length];
        ratios.Fill(Vector512.Create(Proof));
        for (int first = 0; first < trackers.Length; first += Lanes.Count)
        {
            Explain(survey, rising[failures..], trackers[first..], ratios);
        }

        (int chosen, double highest) = (rising[^1], 0);
        foreach (int i in rising[failures..])
        {
            Vector256<double> four = Vector256.MinNative(ratios[i].GetLower(), ratios[i].GetUpper());
            Vector128<double> two = Vector128.MinNative(four.GetLower(), four.GetUpper());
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
    /// first eight trackers side by side.
    /// </summary>
    private static void Explain(
        RandomPoints survey,
        ReadOnlySpan<int> rising,
        ReadOnlySpan<Climber> trackers,
        Span<Lanes> ratios
    )
    {
        int dimensions = trackers[0].Mean.Length;
        Span<Lanes> means = stackalloc Lanes[dimensions + 1];
        Span<double> numbers = MemoryMarshal.Cast<Lanes, double>(means);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Climber tracker = trackers[Math.Min(lane, trackers.Length - 1)];
            numbers[dimensions * Lanes.Count + lane] = tracker.Value;
            for (int j = 0; j < dimensions; j++)
            {
                numbers[j * Lanes.Count + lane] = tracker.Mean[j];
            }
        }

        Lanes tops = means[dimensions];
        Lanes nearestLower = Vector512.Create(double.PositiveInfinity);
        ReadOnlySpan<double> points = survey.Points.AsSpan();
        foreach (int i in rising)
        {
            ReadOnlySpan<double> point = points.Slice(i * dimensions, dimensions);
            Lanes distances = Lanes.Zero;
            for (int j = 0; j < point.Length; j++)
            {
                Lanes difference = means[j] - Vector512.Create(point[j]);
                distances += difference * difference;
            }

            Lanes isBelow = Vector512.LessThanOrEqual(Vector512.Create(survey.Values[i]), tops);
            Lanes ratio = Vector512.ConditionalSelect(
                isBelow,
                distances / nearestLower,
                Vector512.Create(double.PositiveInfinity)
            );
            ratios[i] = Vector512.MinNative(ratios[i], ratio);
            nearestLower = Vector512.MinNative(nearestLower, distances);
        }
    }

    /// <summary>Fills in the indices by rising value. For so few, counting the lower ones is faster than sorting.</summary>
    private static void Rank(ReadOnlySpan<double> values, Span<int> rising)
    {
        ReadOnlySpan<Lanes> groups = MemoryMarshal.Cast<double, Lanes>(values);
        Span<int> ties = stackalloc int[values.Length];
        ties.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            (Lanes value, Vector512<long> counts) = (Vector512.Create(values[i]), default);
            foreach (Lanes others in groups)
            {
                counts -= Vector512.LessThan(others, value).AsInt64();
            }

            int lower = (int)Vector512.Sum(counts);
            foreach (double other in values[(groups.Length * Lanes.Count)..])
            {
                lower += other < values[i] ? 1 : 0;
            }

            rising[lower + ties[lower]++] = i;
        }
    }
}
