using Dynopt.Live;

namespace Dynopt.Shell.Optimize;

/// <summary>Whether a run is to end at its best point: at the budget, or now. Any thread may ask for it.</summary>
/// <param name="byFlag">Whether the command line asks for it, however the run ends.</param>
internal sealed class ParkingRequest(bool byFlag)
{
    private volatile bool _isDue;

    /// <summary>Whether the run is to go to the best point now, and end there.</summary>
    public bool IsDue => _isDue;

    public bool IsWanted => byFlag || _isDue;

    public void ParkNow() => _isDue = true;

    /// <summary>The point to evaluate in place of the algorithm's next, if any.</summary>
    public double[]? NextVisit(Optimizer optimizer, long left) =>
        _isDue ? Parking.Next(optimizer)
        : byFlag ? Parking.NextWithin(optimizer, left)
        : null;

    /// <summary>Whether the algorithm may get this reading. It may not, if that would move the best out of reach.</summary>
    public bool Allows(Optimizer optimizer, Reading reading, long left) =>
        !byFlag || Parking.Allows(optimizer, reading, left);
}
