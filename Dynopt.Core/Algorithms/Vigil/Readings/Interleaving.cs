namespace Dynopt.Algorithms.Vigil.Readings;

/// <summary>
/// Probes between the readings of one generation. Until a change is noticed, only the points that are read count towards
/// the new best, and a scout's are poor. So where a change cannot be foreseen, each is followed by a probe.
/// </summary>
/// <param name="Reference">The point to probe, with its value.</param>
/// <param name="LastProbe">The clock after the last probe.</param>
/// <param name="SawChange">Whether a probe differed, or a change was announced. Nothing is read after that.</param>
internal readonly record struct Interleaving(Sample Reference, long LastProbe, bool SawChange = false)
{
    private const int ReadingsBetweenProbes = 1;

    public Interleaving Read(ReadOnlySpan<double> points, Span<double> values, long clock, StepContext step)
    {
        (long lastProbe, bool sawChange, int dimensions) = (LastProbe, SawChange, step.Box.Dimensions);
        values.Fill(double.NegativeInfinity);
        for (int i = 0; i < values.Length && !sawChange; i++, clock++)
        {
            if (step.Changes == Changes.Detected && clock - lastProbe >= ReadingsBetweenProbes)
            {
                sawChange = step.Evaluate(Reference.Point.AsSpan()) != Reference.Value;
                lastProbe = ++clock;
            }

            sawChange |= step.Interrupted;
            values[i] = sawChange ? values[i] : step.Evaluate(points.Slice(i * dimensions, dimensions));
        }

        return new(Reference, lastProbe, sawChange);
    }
}
