using Dynopt.Numerics;

namespace Dynopt.Algorithms;

/// <summary>
/// Takes Vigil's readings during one step. With several workers it asks in full batches: random points fill the places
/// that are left, and the best of them is offered to the scout.
/// </summary>
internal struct Meter(StepContext step, int batch)
{
    public readonly StepContext Step => step;

    /// <summary>The best of the random points that filled batches.</summary>
    public Sample? Filler { get; private set; }

    /// <summary>The places in the fewest batches that hold so many points.</summary>
    public readonly int RoundUp(int points) => (points + batch - 1) / batch * batch;

    public double Read(ReadOnlySpan<double> point)
    {
        double value = 0;
        ReadAll(point, new Span<double>(ref value));
        return value;
    }

    public void ReadAll(ReadOnlySpan<double> points, Span<double> values)
    {
        if (batch == 1)
        {
            step.EvaluateAll(points, values);
            return;
        }

        int dimensions = step.Box.Dimensions;
        for (int first = 0; first < values.Length; first += batch)
        {
            int count = Math.Min(batch, values.Length - first);
            ReadBatch(points.Slice(first * dimensions, count * dimensions), values.Slice(first, count));
        }
    }

    private void ReadBatch(ReadOnlySpan<double> points, Span<double> values)
    {
        int dimensions = step.Box.Dimensions;
        Span<double> filled = new double[batch * dimensions];
        Span<double> answers = stackalloc double[batch];
        points.CopyTo(filled);
        step.Random.Fill(filled[points.Length..], step.Box.Lower, step.Box.Upper);
        step.EvaluateAll(filled, answers);
        answers[..values.Length].CopyTo(values);
        int best = values.Length + Geometry.ArgMax(answers[values.Length..]);
        if (best < batch && answers[best] > (Filler?.Value ?? double.NegativeInfinity))
        {
            Filler = new([.. filled.Slice(best * dimensions, dimensions)], answers[best]);
        }
    }
}
