using Dynopt.Parameters;
using Microsoft.FSharp.Core;

namespace Dynopt.FSharp;

/// <summary>What a <see cref="StepContext"/> does with spans, as F# functions on arrays.</summary>
public static class Step
{
    /// <summary>See <see cref="StepContext.Evaluate"/>: <c>point |> Step.evaluate context</c>.</summary>
    public static FSharpFunc<double[], double> evaluate(StepContext context) =>
        FuncConvert.FromFunc((double[] point) => context.Evaluate(Checked(context, point)));

    /// <summary>The values of points as one batch, which a caller may work on in parallel.</summary>
    public static FSharpFunc<double[][], double[]> evaluateAll(StepContext context) =>
        FuncConvert.FromFunc(
            (double[][] points) =>
            {
                int dimensions = context.Box.Dimensions;
                (double[] flat, double[] values) = (new double[points.Length * dimensions], new double[points.Length]);
                for (int i = 0; i < points.Length; i++)
                {
                    Checked(context, points[i]).CopyTo(flat, i * dimensions);
                }

                context.EvaluateAll(flat, values);
                return values;
            }
        );

    /// <summary>A point drawn uniformly from the box.</summary>
    public static double[] randomPoint(StepContext context)
    {
        double[] point = new double[context.Box.Dimensions];
        context.Random.Fill(point, context.Box.Lower, context.Box.Upper);
        return point;
    }

    /// <summary>See <see cref="StepContext.Recommend"/>: <c>Step.recommend context point value</c>.</summary>
    public static FSharpFunc<double[], FSharpFunc<double, Unit>> recommend(StepContext context) =>
        FuncConvert.FromAction((double[] point, double value) => context.Recommend(Checked(context, point), value));

    private static double[] Checked(StepContext context, double[] point) =>
        point.Length == context.Box.Dimensions
            ? point
            : throw new DynoptException(
                $"The algorithm gave a point of {Text.Of(point.Length)} coordinates in a box of {Text.Of(context.Box.Dimensions)} dimensions."
            );
}
