using Dynopt.Numerics;

namespace Dynopt.Operators;

/// <summary>The search distribution of a CMA-ES.</summary>
/// <param name="Mean">Its mean (m), with the value there.</param>
/// <param name="StepSize">σ.</param>
/// <param name="Factor">The <see cref="Cholesky"/> factor of C.</param>
/// <param name="StepPath">p_σ.</param>
/// <param name="ShapePath">p_c.</param>
/// <param name="Fading">(1 − c_σ)^(2t) after t generations.</param>
/// <param name="Samples">The latest samples, end to end.</param>
internal sealed record Strategy(
    Sample Mean,
    double StepSize,
    ImmutableArray<double> Factor,
    ImmutableArray<double> StepPath,
    ImmutableArray<double> ShapePath,
    double Fading,
    ImmutableArray<double> Samples
) : IViewable
{
    ReadOnlySpan<double> ISearcher.Place => Mean.Point.AsSpan();

    double ISearcher.Fitness => Mean.Value;

    /// <summary>With C = I and no history.</summary>
    public static Strategy Around(Sample mean, double stepSize)
    {
        ImmutableArray<double> zero = new double[mean.Point.Length].Seal();
        return new(mean, stepSize, Cholesky.Identity(zero.Length).Seal(), zero, zero, 1, []);
    }

    public Subpopulation View(bool explores) =>
        new(Samples.IsEmpty ? [Mean.Point] : Samples.AsSpan().Rows(Mean.Point.Length), Mean, Asleep: false, explores);
}

/// <summary>Hansen's (μ/μ_w, λ)-CMA-ES, with the Cholesky factor of C in place of its symmetric root.</summary>
internal sealed class CmaEs
{
    private readonly int _samples;
    private readonly ImmutableArray<double> _weights;

    // μ_eff
    private readonly double _mass;

    public CmaEs(int samples)
    {
        double[] raw = [.. Enumerable.Range(1, samples / 2).Select(i => PortableMath.Log((samples / 2 + 0.5) / i))];
        double sum = raw.Sum();
        (_samples, _weights) = (samples, [.. raw.Select(weight => weight / sum)]);
        _mass = 1 / Geometry.Dot(_weights.AsSpan(), _weights.AsSpan());
    }

    /// <summary>One generation: the samples as a batch, and then the new mean.</summary>
    public Strategy Evolve(Strategy strategy, StepContext step)
    {
        ReadOnlySpan<double> mean = strategy.Mean.Point.AsSpan();
        int dimensions = mean.Length;
        double[] points = Draw(strategy, step);
        Span<double> values = stackalloc double[_samples];
        step.EvaluateAll(points, values);
        Span<int> order = stackalloc int[_samples];
        Members.Rank(values, order);

        // y_i = (x_i − m)/σ for the best μ, and y = Σ w_i·y_i.
        Span<double> moves = new double[_weights.Length * dimensions];
        Span<double> move = stackalloc double[dimensions];
        move.Clear();
        for (int i = 0; i < _weights.Length; i++)
        {
            Span<double> own = moves.Slice(i * dimensions, dimensions);
            for (int j = 0; j < dimensions; j++)
            {
                own[j] = (points[order[i] * dimensions + j] - mean[j]) / strategy.StepSize;
            }

            Geometry.AddScaled(move, _weights[i], own);
        }

        double[] next = mean.ToArray();
        Geometry.AddScaled(next, strategy.StepSize, move);
        step.Box.Clamp(next);
        return Adapt(strategy, new(next.Seal(), step.Evaluate(next)), points.Seal(), moves, move);
    }

    private static double[] Scaled(ImmutableArray<double> vector, double factor)
    {
        double[] scaled = new double[vector.Length];
        Geometry.AddScaled(scaled, factor, vector.AsSpan());
        return scaled;
    }

    /// <summary>Points from N(m, σ²C), reflected into the box.</summary>
    private double[] Draw(Strategy strategy, StepContext step)
    {
        ReadOnlySpan<double> mean = strategy.Mean.Point.AsSpan();
        Walls walls = new(step.Box.Lower, step.Box.Upper, Rebounds: true);
        double[] points = new double[_samples * mean.Length];
        step.Random.Normals(points);
        for (int first = 0; first < points.Length; first += mean.Length)
        {
            Span<double> point = points.AsSpan(first, mean.Length);
            Cholesky.Multiply(strategy.Factor.AsSpan(), point);
            for (int j = 0; j < point.Length; j++)
            {
                double x = mean[j] + strategy.StepSize * point[j];
                point[j] = x < walls.Lower || x > walls.Upper ? walls.Keep(x) : x;
            }
        }

        return points;
    }

    private Strategy Adapt(
        Strategy old,
        Sample mean,
        ImmutableArray<double> samples,
        ReadOnlySpan<double> moves,
        Span<double> move
    )
    {
        double d = move.Length;
        double shapeRate = (4 + _mass / d) / (d + 4 + 2 * _mass / d); // c_c
        double stepRate = (_mass + 2) / (d + _mass + 5); // c_σ
        double rankOne = 2 / ((d + 1.3) * (d + 1.3) + _mass); // c_1
        double rankMu = Math.Min(1 - rankOne, 2 * (_mass - 2 + 1 / _mass) / ((d + 2) * (d + 2) + _mass)); // c_μ
        double damping = 1 + stepRate + 2 * Math.Max(0, Math.Sqrt((_mass - 1) / (d + 1)) - 1); // d_σ
        double expectedLength = Math.Sqrt(d) * (1 - 1 / (4 * d) + 1 / (21 * d * d));

        Span<double> whitened = stackalloc double[move.Length];
        move.CopyTo(whitened);
        Cholesky.Solve(old.Factor.AsSpan(), whitened);
        double[] stepPath = Scaled(old.StepPath, 1 - stepRate);
        Geometry.AddScaled(stepPath, Math.Sqrt(stepRate * (2 - stepRate) * _mass), whitened);
        double squaredLength = Geometry.Dot(stepPath, stepPath);

        // Once it is negligible it is dropped, since arithmetic on subnormal numbers is slow.
        double fading = old.Fading < 1e-20 ? 0 : old.Fading * (1 - stepRate) * (1 - stepRate);
        int h = squaredLength / (d * (1 - fading)) < 2 + 4 / (d + 1) ? 1 : 0;
        double[] shapePath = Scaled(old.ShapePath, 1 - shapeRate);
        Geometry.AddScaled(shapePath, h * Math.Sqrt(shapeRate * (2 - shapeRate) * _mass), move);

        double kept = 1 - rankOne - rankMu + (1 - h) * rankOne * shapeRate * (2 - shapeRate);
        double[] factor = Scaled(old.Factor, Math.Sqrt(kept));
        Cholesky.AddOuter(factor, rankOne, shapePath);
        for (int i = 0; i < _weights.Length; i++)
        {
            Cholesky.AddOuter(factor, rankMu * _weights[i], moves.Row(i, move.Length));
        }

        double growth = PortableMath.Exp(stepRate / damping * (Math.Sqrt(squaredLength) / expectedLength - 1));
        return new(mean, old.StepSize * growth, factor.Seal(), stepPath.Seal(), shapePath.Seal(), fading, samples);
    }
}
