namespace Dynopt;

/// <summary>What Helm is doing with a plant.</summary>
public enum PlantActivity
{
    /// <summary>It is measuring the start, or climbing from there.</summary>
    Approaching,

    /// <summary>It is following the optimum.</summary>
    Tracking,

    /// <summary>It stays at the last good place, because the readings tell it nothing.</summary>
    Holding,

    /// <summary>It is trying distant points, for a lost signal or a better peak.</summary>
    Searching,
}

/// <summary>What Helm is doing, and what it has learned about how late the plant answers.</summary>
/// <param name="Activity">What it is doing.</param>
/// <param name="Reason">Why it is holding or searching, in a few words; otherwise empty.</param>
/// <param name="DeadTime">The ticks that pass before a new setting begins to act.</param>
/// <param name="Lag">The time constant, in ticks, with which the plant follows a setting.</param>
/// <param name="SensorLag">The time constant, in ticks, with which the reading follows the plant.</param>
public sealed record PlantStatus(PlantActivity Activity, string Reason, int DeadTime, double Lag, double SensorLag)
{
    /// <summary>The further ticks for which a setting must be held until the reading has covered 95% of its change.</summary>
    public int SettlingTicks => DeadTime + (int)Math.Ceiling(3 * (Lag + SensorLag));
}
