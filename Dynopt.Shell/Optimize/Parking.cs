namespace Dynopt.Shell.Optimize;

/// <summary>
/// Decides when to head for the best point, so that a run's last evaluation is there. The way counts in the budget, so
/// the run goes on only while the way back still fits.
/// </summary>
/// <param name="atBudget">Whether a run that spends its budget ends at the best point.</param>
/// <param name="budget">The number of evaluations in all.</param>
internal sealed class Parking(bool atBudget, long budget)
{
    private volatile bool _requested;

    /// <summary>Whether the run is to go to the best point now, and end there.</summary>
    public bool IsRequested => _requested;

    public bool IsWanted => atBudget || _requested;

    public void Request() => _requested = true;

    /// <summary>The point to evaluate in place of the algorithm's next, if that would leave no way back.</summary>
    public double[]? NextVisit(Optimizer optimizer)
    {
        if (_requested)
        {
            return optimizer.WayToBest().FirstOrDefault();
        }

        return IsNearTheEnd(optimizer) && !LeavesWayBack(optimizer.Visited(optimizer.Ask(), 0))
            ? optimizer.WayToBest().FirstOrDefault([.. optimizer.Best.Point])
            : null;
    }

    /// <summary>Whether the algorithm may get this value. It may not, if that would move the best out of reach.</summary>
    public bool Allows(Optimizer optimizer, double value) =>
        !IsNearTheEnd(optimizer) || LeavesWayBack(optimizer.Tell(value));

    // Twice the steps across the box is more than any way takes, also where whole numbers round a step down.
    private bool IsNearTheEnd(Optimizer optimizer) =>
        atBudget
        && budget - optimizer.Evaluations
            <= 2 + optimizer.Bounds.Max(bound => 4 * ((bound.Upper / 2 - bound.Lower / 2) / bound.MaxStep));

    private bool LeavesWayBack(Optimizer optimizer) =>
        !optimizer.WayToBest().Skip((int)Math.Min(budget - optimizer.Evaluations, int.MaxValue)).Any();
}
