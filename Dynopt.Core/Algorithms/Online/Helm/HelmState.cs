namespace Dynopt.Algorithms.Online.Helm;

/// <summary>All that Helm remembers. Points are in fractions of each range, but for the two in the box.</summary>
internal sealed record HelmState : IPopulation, IController
{
    /// <summary>The next setting, in the box. Under a limit on the step it may be short of the target.</summary>
    public required ImmutableArray<double> Point { get; init; }

    /// <summary>The operating point in the box, and the value expected there.</summary>
    public required Sample Best { get; init; }

    public required Mode Mode { get; init; }

    /// <summary>The operating point, which is the best place known.</summary>
    public required ImmutableArray<double> Centre { get; init; }

    /// <summary>The value expected there, if any reading has been good.</summary>
    public double? Level { get; init; }

    /// <summary>Where the plant is being sent.</summary>
    public required ImmutableArray<double> Target { get; init; }

    /// <summary>The readings that are still to be taken on the way to the target and at it.</summary>
    public int Wait { get; init; }

    public required History History { get; init; }

    public required ResponseEstimate Response { get; init; }

    /// <summary>Where the plant was for the last reading, by the likeliest response.</summary>
    public required Position Position { get; init; }

    /// <summary>The ticks since the start, or since the last jump of the plant.</summary>
    public long Calm { get; init; }

    /// <summary>The model of the peak that was last tracked.</summary>
    public PeakModel? Model { get; init; }

    public Home? Home { get; init; }

    public Hazards Hazards { get; init; } = new();

    /// <summary>For each limited output, the kernel of its model.</summary>
    public ImmutableArray<Kernel> OutputKernels { get; init; } = [];

    public OtherPeaks OtherPeaks { get; init; } = OtherPeaks.None;

    /// <summary>The ticks that are owed to looking for a better peak.</summary>
    public double Credit { get; init; }

    public IEnumerable<Subpopulation> Subpopulations() => [new([Point], Best, Asleep: false, Explores: false)];

    public PlantStatus Status() =>
        new(
            Mode.Status().Activity,
            Mode.Status().Reason,
            Response.Best.DeadTime,
            Response.Best.Lag,
            Response.Best.SensorLag
        );

    /// <summary>With another belief about the response, and the position that follows from it.</summary>
    public HelmState Believing(ResponseEstimate estimate) =>
        this with
        {
            Response = estimate,
            Position = estimate.Best == Response.Best ? Position : estimate.Best.Trace(History.Readings)[^1],
        };

    /// <summary>Enters a mode, and sends the plant to a target, for so many readings after the setting has arrived.</summary>
    public HelmState Going(Mode mode, ImmutableArray<double> target, int readings, Tick tick) =>
        this with
        {
            Mode = mode,
            Target = target,
            Wait = readings - 1 + (int)Math.Ceiling(tick.Axes.TicksBetween(History.Setting, target)),
        };
}
