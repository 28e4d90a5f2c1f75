namespace Dynopt.Algorithms.Vigil.Readings;

/// <summary>What the readings have shown of the instrument that gives them.</summary>
/// <param name="Last">The last reading that succeeded.</param>
/// <param name="LeastGap">
/// The least difference between successive readings, but for none; zero before the first.
/// </param>
/// <param name="Multiples">How many differences in a row have been whole multiples of it.</param>
/// <param name="Glitches">Whether a reading has been refuted by its repeats.</param>
internal readonly record struct ReadingQuality(double? Last, double LeastGap, int Multiples, bool Glitches)
{
    private const int MultiplesForProof = 3;
    private const double GreatestMultiple = 1000;
    private const double Slack = 1e-4;

    /// <summary>The step to which readings are rounded, or zero.</summary>
    internal double Resolution => Multiples >= MultiplesForProof ? LeastGap : 0;

    public ReadingQuality After(ReadOnlySpan<double> readings)
    {
        (double last, double least, int multiples) = (Last ?? double.NaN, LeastGap, Multiples);
        foreach (double reading in readings)
        {
            double gap = Math.Abs(reading - last);
            last = reading;
            if (gap is not (> 0 and < double.PositiveInfinity) || least > 0 && gap > GreatestMultiple * least)
            {
                continue;
            }

            double ratio = gap / least;
            (least, multiples) = ratio switch
            {
                < 1 - Slack or double.PositiveInfinity => (gap, 0),
                _ when Math.Abs(ratio - Math.Round(ratio)) < Slack * ratio / 10 => (least, multiples + 1),
                _ => (least, 0),
            };
        }

        return new(double.IsFinite(last) ? last : null, least, Math.Min(multiples, MultiplesForProof), Glitches);
    }
}
