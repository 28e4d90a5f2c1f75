using Dynopt.Algorithms.Vigil.Climbing;
using Dynopt.Algorithms.Vigil.Exploring;
using Dynopt.Algorithms.Vigil.Readings;

namespace Dynopt.Algorithms.Vigil.Revision1;

/// <summary>Revision 1's scout, which starts at the best of a few random points.</summary>
internal sealed class FirstScouting(VigilOptions options)
{
    private const int FirstCandidates = 10;
    private const int LaterCandidates = 2;

    private readonly FirstClimb _climb = new(options);

    public static Climber? At(Sample start, bool first, Estimates estimates, StepContext step)
    {
        double radius = Scouting.LargestRadius(step.Box) * (first ? 1 : Scouting.DrawShrinkage(estimates, step));
        return double.IsFinite(start.Value) ? Climber.At(start, radius) : null;
    }

    public VigilState Advance(VigilState state, Climber? leader, ref Reader reader)
    {
        if (state.Scout is null)
        {
            RandomPoints candidates = RandomPoints.Read(leader is null ? FirstCandidates : LaterCandidates, ref reader);
            return state with
            {
                Scout = At(candidates.At(candidates.Highest), leader is null, state.Estimates, reader.Step),
            };
        }

        Box box = reader.Step.Box;
        Climber scout = _climb.Advance(state.Scout, Role.Scout, state.Estimates, ref reader).Climber;
        bool leads = scout.Value > reader.LeadingValue;
        return !leads && (scout.Exhausted || Scouting.IsRedundant(scout, state.Trackers.AsSpan(), reachFactor: 1, box))
                ? state with
                {
                    Scout = null,
                }
            : leads || Scouting.HasSettled(scout, box)
                ? (state with { Scout = null }).WithTracker(scout, options.MostTrackers)
            : state with { Scout = scout };
    }
}
