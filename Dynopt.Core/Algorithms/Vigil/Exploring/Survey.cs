using Dynopt.Algorithms.Vigil.Readings;
using Dynopt.Numerics;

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
        double[] values = [.. survey.Values];
        int[] rising = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(values, rising);
        Span<double> nearestLower = stackalloc double[trackers.Length];
        nearestLower.Fill(double.PositiveInfinity);
        (int chosen, double highest) = (rising[^1], 0);
        for (int n = values.LastIndexOf(double.NegativeInfinity) + 1; n < values.Length; n++)
        {
            ReadOnlySpan<double> point = survey.Point(rising[n]);
            double ratio = Proof;
            for (int t = 0; t < trackers.Length; t++)
            {
                double distance = Geometry.SquaredDistance(trackers[t].Mean.AsSpan(), point);
                bool explains = distance < ratio * nearestLower[t] && values[n] <= trackers[t].Value;
                ratio = explains ? distance / nearestLower[t] : ratio;
                nearestLower[t] = double.MinNative(nearestLower[t], distance);
            }

            (chosen, highest) = ratio >= highest ? (rising[n], ratio) : (chosen, highest);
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

        // Testing each time that the survey has doubled keeps the cost for each point constant.
        if (isLast || int.IsPow2(rounds.Length))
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
}
