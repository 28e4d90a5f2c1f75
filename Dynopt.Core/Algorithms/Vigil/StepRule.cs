namespace Dynopt.Algorithms;

/// <summary>
/// The size of a generation, the mean's stride as a share of the radius, and the rule for the radius.
/// </summary>
internal readonly record struct StepRule(double Pairs, double Stride, double NeutralPath, double Gain)
{
    public static StepRule OfTracker(Estimates estimates) =>
        new(
            estimates.Between(2, estimates.Pairs),
            estimates.Between(Tuning.SmoothStride, Tuning.RoughStride),
            estimates.Between(Tuning.SmoothNeutralPath, Tuning.RoughNeutralPath),
            estimates.Between(Tuning.SmoothGain, Tuning.RoughGain)
        );

    public static StepRule OfScout(Estimates estimates) =>
        new(estimates.Between(2, estimates.Pairs), Tuning.ScoutStride, Tuning.ScoutNeutralPath, Tuning.ScoutGain);
}
