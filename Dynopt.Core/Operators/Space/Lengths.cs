namespace Dynopt.Operators;

/// <summary>Lengths that follow from the box.</summary>
internal static class Lengths
{
    public static readonly Parameter AssumedPeaks = Parameter.Whole(
        "assumed_peaks",
        10,
        1,
        10_000,
        "Stands for the number of peaks, which the authors' code takes from the problem."
    );

    /// <summary>A hundredth of the width. Papers state their lengths for a box that is 100 wide.</summary>
    public static double Unit(this Box box) => box.Width / 100;

    /// <summary>The distance between so many points if they were spread evenly: L(n) = W / n^(1/D).</summary>
    public static double Spacing(this Box box, int count) => box.Width / PortableMath.Pow(count, 1.0 / box.Dimensions);
}
