using Dynopt.Numerics;
using static Dynopt.Numerics.Geometry;
using static Dynopt.Numerics.SquareMatrix;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// A step's draft of the Kalman filter for y = level + gᵀd − ½·dᵀHd, where d is the offset from the operating point.
/// Its unknowns are the level, the slope g, the rate of each, how each depends on every measured condition, and H. Each
/// has a row: its covariances, then its estimate, then how that estimate depends on the gain of each
/// <see cref="Part"/>. So one linear map moves them all.
/// </summary>
internal sealed class QuadraticFilter
{
    /// <summary>The unknowns that wander, each with a variance a tick that is learned.</summary>
    public enum Part
    {
        Level,
        LevelRate,
        Slope,
        SlopeRate,
    }

    public const int Parts = 4;

    /// <summary>A full H costs D⁴ a tick, and takes as long to learn. Beyond this only its diagonal is kept.</summary>
    private const int MostCoupledAxes = 12;

    private const int FirstSlope = 2;

    private readonly double[] _rows;
    private readonly int _size;
    private readonly int _width;
    private readonly int _firstCurvature;

    /// <summary>Continues from sealed rows, or with none knows that everything is zero.</summary>
    public QuadraticFilter(int dimensions, ImmutableArray<double> rows, int conditions = 0)
    {
        Dimensions = dimensions;
        _firstCurvature = FirstOfCondition(conditions);
        _size = Unknowns(dimensions, conditions);
        _width = _size + 1 + Parts;
        _rows = rows.IsEmpty ? new double[_size * _width] : rows.Draft();
    }

    public int Dimensions { get; }

    public bool IsCoupled => Dimensions <= MostCoupledAxes;

    public double Level => Estimate(0);

    public double[] Slope => Estimates(FirstSlope, Dimensions);

    public double[] SlopeRate => Estimates(FirstSlope + Dimensions, Dimensions);

    /// <summary>Whether rounding or overflow has left a variance that is none.</summary>
    public bool IsBroken
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < _size; i++)
            {
                sum += Math.Sqrt(Row(i)[i]) + Estimate(i);
            }

            return !double.IsFinite(sum);
        }
    }

    private int Curvatures => _size - _firstCurvature;

    public static double LevelIn(ImmutableArray<double> rows, int dimensions, int conditions = 0) =>
        rows[Unknowns(dimensions, conditions)];

    public ImmutableArray<double> Seal() => _rows.Seal();

    public double[] SlopeCovariance()
    {
        double[] covariance = new double[Dimensions * Dimensions];
        for (int i = 0; i < Dimensions; i++)
        {
            Row(FirstSlope + i).Slice(FirstSlope, Dimensions).CopyTo(covariance.AsSpan(i * Dimensions));
        }

        return covariance;
    }

    public double[] Curvature()
    {
        double[] matrix = new double[Dimensions * Dimensions];
        for (int i = 0, k = _firstCurvature; i < Dimensions; i++)
        {
            for (int j = FirstPartner(i); j <= i; j++, k++)
            {
                matrix[i * Dimensions + j] = matrix[j * Dimensions + i] = Estimate(k);
            }
        }

        return matrix;
    }

    /// <summary>The weights of H's entries in vᵀHv.</summary>
    public double[] CurvatureWeights(ReadOnlySpan<double> v)
    {
        double[] weights = new double[Curvatures];
        for (int i = 0, k = 0; i < Dimensions; i++)
        {
            for (int j = FirstPartner(i); j <= i; j++, k++)
            {
                weights[k] = (i == j ? 1 : 2) * v[i] * v[j];
            }
        }

        return weights;
    }

    /// <summary>The estimate and deviation of a weighted sum of H's entries.</summary>
    public (double Mean, double Deviation) CurvatureSum(ReadOnlySpan<double> weights)
    {
        Span<double> sum = stackalloc double[Curvatures + 1];
        sum.Clear();
        for (int k = 0; k < weights.Length; k++)
        {
            if (weights[k] != 0)
            {
                AddScaled(sum, weights[k], Row(_firstCurvature + k)[_firstCurvature..]);
            }
        }

        return (sum[^1], Math.Sqrt(Math.Max(0, Dot(weights, sum))));
    }

    public void AssumeLevel(double level) => _rows[_size] = level;

    public void AssumeCurvature(ReadOnlySpan<double> matrix, double factor)
    {
        double[] entries = Entries(matrix);
        for (int k = 0; k < entries.Length; k++)
        {
            Row(_firstCurvature + k)[_size] = factor * entries[k];
        }
    }

    /// <summary>Adds variance to the level or its rate.</summary>
    public void Widen(Part part, double variance) => Row((int)part)[(int)part] += variance;

    /// <summary>Adds a multiple of a covariance matrix to the slope or its rate.</summary>
    public void Widen(Part part, double factor, ReadOnlySpan<double> covariance) =>
        WidenBlock(First(part), factor, covariance);

    /// <summary>Adds variance to H as a whole, to its diagonal and to its other entries, relative to a given H.</summary>
    public void WidenCurvature(ReadOnlySpan<double> matrix, double whole, double diagonal, double coupling)
    {
        double[] entries = Entries(matrix);
        for (int i = 0, k = 0; i < Dimensions; i++)
        {
            for (int j = FirstPartner(i); j <= i; j++, k++)
            {
                Span<double> row = Row(_firstCurvature + k).Slice(_firstCurvature, Curvatures);
                AddScaled(row, whole * entries[k], entries);
                row[k] +=
                    (i == j ? diagonal : coupling / Dimensions)
                    * matrix[i * Dimensions + i]
                    * matrix[j * Dimensions + j];
            }
        }
    }

    /// <summary>Lets a tick pass, and re-centres the model on an operating point that has moved.</summary>
    /// <param name="move">Of the operating point.</param>
    /// <param name="gain">The move less that of the optimum, which is what changes the level.</param>
    /// <param name="secant">
    /// How far the change of slope along the move may teach H, from 0 to 1. A move that only keeps up with the optimum
    /// changes no slope, and would pass for a flat.
    /// </param>
    /// <param name="fading">The fraction of the slope's rate that is lost in a tick.</param>
    /// <param name="ticks">1, or 0 to re-centre without letting time pass.</param>
    public void Advance(
        ReadOnlySpan<double> move,
        ReadOnlySpan<double> gain,
        double secant,
        double fading,
        int ticks = 1
    )
    {
        double[] curvature = Curvature();
        double[] bend = Times(curvature, move);
        Map(move, gain, secant, fading, ticks, _width);
        _rows[_size] -= (1 - secant) * Form(curvature, gain) / 2;
        for (int i = 0; i < Dimensions; i++)
        {
            Row(FirstSlope + i)[_size] -= (1 - secant) * bend[i];
        }

        // The map has changed the first rows. Their columns follow by symmetry, and their corner needs it twice.
        for (int i = 0; i < _firstCurvature; i++)
        {
            for (int j = i + 1; j < _size; j++)
            {
                ref double upper = ref _rows[i * _width + j];
                ref double lower = ref _rows[j * _width + i];
                (upper, lower) = (j < _firstCurvature ? lower : upper, upper);
            }
        }

        Map(move, gain, secant, fading, ticks, _firstCurvature);
        for (int i = 0; i < _firstCurvature; i++)
        {
            for (int j = 0; j < i; j++)
            {
                _rows[j * _width + i] = _rows[i * _width + j];
            }
        }
    }

    /// <summary>How the level and the slope change for each unit of a condition.</summary>
    public (double Level, double[] Slope) Dependence(int condition) =>
        (Estimate(FirstOfCondition(condition)), Estimates(FirstOfCondition(condition) + 1, Dimensions));

    /// <summary>Adds variance to how the level depends on a condition, and a covariance matrix to how the slope does.</summary>
    public void WidenDependence(int condition, double level, double factor, ReadOnlySpan<double> covariance)
    {
        int first = FirstOfCondition(condition);
        Row(first)[first] += level;
        WidenBlock(first + 1, factor, covariance);
    }

    /// <summary>Lets a condition change, which moves the level and the slope by their dependence on it.</summary>
    public void Shift(int condition, double change)
    {
        for (int n = 0; n <= Dimensions; n++)
        {
            (int target, int source) = (n == 0 ? 0 : FirstSlope + n - 1, FirstOfCondition(condition) + n);
            AddScaled(Row(target), change, Row(source));
            for (int i = 0; i < _size; i++)
            {
                Row(i)[target] += change * Row(i)[source];
            }
        }
    }

    /// <summary>
    /// The reading at an offset. A slow sensor averages over places that have this mean and the covariance
    /// <paramref name="spread"/>.
    /// </summary>
    public Forecast Predict(ReadOnlySpan<double> offset, ReadOnlySpan<double> spread = default)
    {
        double[] regressors = new double[_size];
        regressors[0] = 1;
        offset.CopyTo(regressors.AsSpan(FirstSlope));
        AddScaled(regressors.AsSpan(_firstCurvature), -0.5, CurvatureWeights(offset));
        for (int i = 0, k = _firstCurvature; i < Dimensions && !spread.IsEmpty; i++)
        {
            for (int j = FirstPartner(i); j <= i; j++, k++)
            {
                regressors[k] -= (i == j ? 0.5 : 1) * spread[i * Dimensions + j];
            }
        }

        double[] row = new double[_width];
        for (int i = 0; i < _size; i++)
        {
            if (regressors[i] != 0)
            {
                AddScaled(row, regressors[i], Row(i));
            }
        }

        return new(row, Math.Max(0, Dot(regressors, row)));
    }

    /// <summary>Takes in a reading that missed its forecast by an error, of which the whole variance is given.</summary>
    public void Correct(Forecast forecast, double error, double variance)
    {
        double scale = 1 / Math.Sqrt(variance);
        double[] row = new double[_width];
        AddScaled(row, scale, forecast.Row);
        row[_size] = -error * scale;
        for (int i = 0; i < _size; i++)
        {
            AddScaled(Row(i), -row[i], row);
        }

        for (int part = 0; part < Parts; part++)
        {
            for (int i = First((Part)part); i < First((Part)part + 1); i++)
            {
                Row(i)[_size + 1 + part] += row[i] * error * scale;
            }
        }
    }

    private void WidenBlock(int first, double factor, ReadOnlySpan<double> covariance)
    {
        for (int i = 0; i < Dimensions; i++)
        {
            AddScaled(Row(first + i).Slice(first, Dimensions), factor, covariance[(i * Dimensions)..]);
        }
    }

    private int FirstOfCondition(int condition) => FirstSlope + 2 * Dimensions + condition * (1 + Dimensions);

    private static int Unknowns(int dimensions, int conditions) =>
        FirstSlope
        + 2 * dimensions
        + conditions * (1 + dimensions)
        + (dimensions <= MostCoupledAxes ? dimensions * (dimensions + 1) / 2 : dimensions);

    private int First(Part part) => part <= Part.Slope ? (int)part : FirstSlope + (part - Part.Slope) * Dimensions;

    private int FirstPartner(int axis) => IsCoupled ? 0 : axis;

    private Span<double> Row(int i) => _rows.AsSpan(i * _width, _width);

    private double Estimate(int i) => _rows[i * _width + _size];

    private double[] Estimates(int first, int count)
    {
        double[] estimates = new double[count];
        for (int i = 0; i < count; i++)
        {
            estimates[i] = Estimate(first + i);
        }

        return estimates;
    }

    private double[] Entries(ReadOnlySpan<double> matrix)
    {
        double[] entries = new double[Curvatures];
        for (int i = 0, k = 0; i < Dimensions; i++)
        {
            for (int j = FirstPartner(i); j <= i; j++, k++)
            {
                entries[k] = matrix[i * Dimensions + j];
            }
        }

        return entries;
    }

    /// <summary>level += rate + gᵀn − ½·nᵀHn for the gain n, and g += rate − H·m for the move m, on the first columns of the rows.</summary>
    private void Map(
        ReadOnlySpan<double> move,
        ReadOnlySpan<double> gain,
        double secant,
        double fading,
        int ticks,
        int columns
    )
    {
        Span<double> level = Row(0)[..columns];
        AddScaled(level, ticks, Row(1));
        for (int i = 0; i < Dimensions; i++)
        {
            AddScaled(level, gain[i], Row(FirstSlope + i));
            Span<double> rate = Row(FirstSlope + Dimensions + i)[..columns];
            AddScaled(Row(FirstSlope + i)[..columns], ticks, rate);
            AddScaled(rate, -fading, rate);
        }

        for (int i = 0, k = 0; i < Dimensions; i++)
        {
            for (int j = FirstPartner(i); j <= i; j++, k++)
            {
                Span<double> entry = Row(_firstCurvature + k);
                AddScaled(level, secant * (i == j ? -0.5 : -1) * gain[i] * gain[j], entry);
                AddScaled(Row(FirstSlope + i)[..columns], -secant * move[j], entry);
                if (j < i)
                {
                    AddScaled(Row(FirstSlope + j)[..columns], -secant * move[i], entry);
                }
            }
        }
    }

    /// <summary>What the filter expects of a reading, as a row like those of the unknowns.</summary>
    internal readonly record struct Forecast(double[] Row, double Variance)
    {
        public double Value => Row[^(Parts + 1)];

        /// <summary>How much higher the forecast would be, had the part's gain been larger by its own size.</summary>
        public double Sensitivity(int part) => Row[^(Parts - part)];
    }
}
