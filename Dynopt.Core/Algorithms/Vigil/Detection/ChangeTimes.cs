namespace Dynopt.Algorithms.Vigil.Detection;

/// <summary>When changes have come, counted in evaluations.</summary>
/// <param name="Last">The clock at the last change, or at the start.</param>
/// <param name="Period">The usual time between changes, once there has been one.</param>
/// <param name="Scatter">How far the times have strayed from it.</param>
internal readonly record struct ChangeTimes(long Last, double? Period, double Scatter)
{
    // The weight of a new time, and the scatter, as a fraction of the period, below which changes are regular.
    private const double Rate = 0.3;
    private const double Regular = 0.03;

    // In evaluations: how late a probe sees a change, half a generation, and the least half-width of the wait.
    private const double Lateness = 2;
    private const long Lead = 3;
    private const double LeastWait = 5;

    /// <summary>Whether there have been changes, and their times cannot be foreseen.</summary>
    internal bool AreIrregular => Scatter + Lateness >= Regular * Period;

    /// <summary>Whether changes have been regular, and the next could fall within the coming generation.</summary>
    public bool IsDue(long clock) =>
        Period is double period && !AreIrregular && Math.Abs(clock - Last + Lead - period) <= 2 * Scatter + LeastWait;

    /// <summary>Whether the objective seems to have stopped changing, or never to have started.</summary>
    public bool IsOverdue(long clock) => Period is not double period || clock - Last > 2 * period;

    public ChangeTimes WithChangeAt(long clock) =>
        Period is double period
            ? new(
                clock,
                period + Rate * (clock - Last - period),
                Scatter + Rate * (Math.Abs(clock - Last - period) - Scatter)
            )
            : new(clock, clock - Last, 0);
}
