namespace Dynopt.Operators;

/// <summary>Random points around a centre, kept in the box.</summary>
internal static class Perturbation
{
    /// <summary>centre + deviation·N on each axis.</summary>
    public static void Gaussian(Span<double> point, ReadOnlySpan<double> centre, double deviation, StepContext step)
    {
        step.Random.Normals(point);
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = centre[j] + deviation * point[j];
        }

        Walls.Keep(point, step);
    }

    /// <summary>centre + scale·Cauchy on each axis.</summary>
    public static void Cauchy(Span<double> point, ReadOnlySpan<double> centre, double scale, StepContext step)
    {
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = centre[j] + scale * step.Random.Cauchy();
        }

        Walls.Keep(point, step);
    }

    /// <summary>Uniform within ± the reach on each axis.</summary>
    public static void InCube(Span<double> point, ReadOnlySpan<double> centre, double reach, StepContext step)
    {
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = centre[j] + step.Random.Uniform(-reach, reach);
        }

        Walls.Keep(point, step);
    }
}
