namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>Why the plant is sent to a point.</summary>
internal enum Errand
{
    /// <summary>The operating point itself.</summary>
    Rest,

    /// <summary>The first of a mirrored pair.</summary>
    Plus,

    /// <summary>The second.</summary>
    Minus,

    /// <summary>Far away, for a better peak or a lost signal.</summary>
    Scout,

    /// <summary>Once more where a scout read high.</summary>
    Confirm,

    /// <summary>Back from afar. Readings on the way say nothing about the peak in use.</summary>
    Return,

    /// <summary>Away from a failure.</summary>
    Retreat,

    /// <summary>Once more at the last good point, after a retreat has found another. The sensor may just have come back.</summary>
    Recheck,

    /// <summary>Once more where a reading failed, to tell an edge from a sensor that drops out.</summary>
    Retry,
}

/// <summary>All that Helm remembers. Points are in the unit cube, but for <see cref="Point"/>.</summary>
internal sealed record HelmState : IPopulation
{
    /// <summary>The next point to evaluate, in the box. Under a limit on the step it may be short of the target.</summary>
    public required ImmutableArray<double> Point { get; init; }

    public required ImmutableArray<double> Target { get; init; }

    public Errand Errand { get; init; }

    /// <summary>The readings already taken for this errand at its target.</summary>
    public int Repeats { get; init; }

    /// <summary>The last survey, which is under way while there is no model.</summary>
    public required Survey Survey { get; init; }

    public LocalModel? Model { get; init; }

    /// <summary>The offset of the pair's second point.</summary>
    public ImmutableArray<double> Mirror { get; init; } = [];

    /// <summary>What a pair of the present size loses, in the model's units.</summary>
    public double DitherLoss { get; init; }

    public required Progress Progress { get; init; }

    /// <summary>Whether the last survey found nothing, and no peak has shown since.</summary>
    public bool IsDark { get; init; }

    /// <summary>In the dark, how many deviations below the operating point the recent scouts have read.</summary>
    public double Shortfall { get; init; }

    /// <summary>The ticks that are owed to scouting.</summary>
    public double Credit { get; init; }

    public OtherPeaks Lookout { get; init; } = OtherPeaks.None;

    public required Failures Failures { get; init; }

    public long TicksSinceAnnouncement { get; init; }

    /// <summary>The operating point in the box, and the value expected there.</summary>
    public required Sample Best { get; init; }

    public ImmutableArray<double> Centre() => Model?.Centre ?? Survey.Anchor;

    public IEnumerable<Subpopulation> Subpopulations() => [new([Point], Best, Asleep: false, Explores: false)];
}
