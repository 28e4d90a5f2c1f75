namespace Dynopt.Algorithms;

/// <summary>
/// The size of a generation, the mean's stride as a share of the radius, and the rule for the radius.
/// </summary>
internal readonly record struct StepRule(double Pairs, double Stride, double NeutralPath, double Gain)
{
    // The pairs for each axis below which a generation sees too little of the gradient for the usual rule.
    private const double FewPairs = 0.2;

    public static StepRule OfTracker(Estimates estimates, double roughness, Balance balance) =>
        new(
            Between(2, balance.TrackerPairs * estimates.Pairs, roughness),
            Between(Tuning.SmoothStride, balance.RoughStride, roughness),
            Between(Tuning.SmoothNeutralPath, Tuning.RoughNeutralPath, roughness),
            Between(Tuning.SmoothGain, Tuning.RoughGain, roughness)
        );

    public static StepRule OfScout(Estimates estimates, Balance balance) =>
        new(
            estimates.Between(2, balance.ScoutPairs * estimates.Pairs),
            Tuning.ScoutStride,
            estimates.Between(Tuning.SmoothScoutNeutralPath, balance.RoughScoutNeutralPath),
            Tuning.ScoutGain
        );

    public StepRule Slowed(double slowness) => this with { Stride = Stride / slowness, Gain = Gain / slowness };

    /// <summary>
    /// The fewer axes a generation sees, the less its headings can agree, so the less is asked of them.
    /// </summary>
    public StepRule ForPairsPerAxis(double pairs) =>
        pairs >= FewPairs
            ? this
            : this with
            {
                NeutralPath = 1 + (NeutralPath - 1) * pairs / FewPairs,
                Gain = Gain * Math.Sqrt(pairs / FewPairs),
            };

    private static double Between(double smooth, double rough, double roughness) =>
        smooth + (rough - smooth) * roughness;
}
