using System.Runtime.Intrinsics;
using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm;

/// <summary>
/// How well each response explains a history. The readings are regressed on where the plant would have been, and on what
/// the dither would have lost there. The result is a log Bayes factor against no effect at all, under Zellner's g-prior.
/// </summary>
internal static class ResponseFit
{
    // The prior's ratio of signal to noise. No fit counts for more than that, since no plant is quite quadratic.
    private const double SignalRatio = 25;

    // Outliers count as this multiple of the upper quintile of the sizes.
    private const double Clip = 3;

    // Correlated residuals are fewer readings than they seem, but at least this fraction.
    private const double LeastIndependent = 0.3;

    /// <summary>The rates at which a level may be removed: slowly if it is steady, and quickly if it wanders.</summary>
    public static ImmutableArray<double> AnyLevel { get; } = [0.05, 0.15, 0.35, 0.6, 1];

    /// <summary>Only the quick ones. Beside a small dither, any slow change would pass for a slow response.</summary>
    public static ImmutableArray<double> RestlessLevel { get; } = AnyLevel[2..];

    /// <summary>The log Bayes factor of each response.</summary>
    /// <param name="history">The readings, oldest first.</param>
    /// <param name="curvature">The shape of the peak, at any scale.</param>
    /// <param name="washouts">The rates at which the level may be removed. The one that leaves least of the readings is used.</param>
    /// <param name="responses">Those with the same lags should be neighbours, since they share their regressors.</param>
    public static double[] Scores(
        ImmutableArray<PlantReading> history,
        ImmutableArray<double> curvature,
        ImmutableArray<Response> responses,
        ImmutableArray<double> washouts
    )
    {
        double[] weights = Weights(history);
        double[] trend = [.. weights];
        (double washout, double[] values, double unexplained) = washouts
            .Select(rate => (rate, Values: Weighted(Errors(history, rate), weights, 0)))
            .Select(fit => (fit.rate, fit.Values, Residual: new LeastSquares([trend], fit.Values).Unexplained))
            .MinBy(fit => fit.Residual);
        if (!(unexplained > 0))
        {
            return new double[responses.Length];
        }

        double[][] inputs = Columns(history, reading => reading.Input);
        double[][] centres = Columns(history, reading => reading.Centre);
        double[] scores = new double[responses.Length];
        (int unknowns, double best, double correlation) = (0, double.MinValue, 0);
        double[][] delayed = [trend, .. Enumerable.Range(0, inputs.Length + 1).Select(_ => new double[history.Length])];
        for (int first = 0, end; first < responses.Length; first = end)
        {
            Response lags = responses[first] with { DeadTime = 0 };
            for (end = first; end < responses.Length && responses[end] with { DeadTime = 0 } == lags; end++) { }

            double[][] offsets =
            [
                .. inputs.Select(
                    (column, j) =>
                        Lagged(Loose(column, lags.Backlash).Seal().Minus(centres[j].Seal()).Draft(), lags.Lag)
                ),
            ];
            double[][] columns =
            [
                .. offsets
                    .Append(Losses(offsets, curvature))
                    .Select(column => WashedOut(Lagged(column, lags.SensorLag), washout)),
            ];
            for (int k = first; k < end; k++)
            {
                for (int j = 0; j < columns.Length; j++)
                {
                    Weighted(columns[j], weights, responses[k].DeadTime, delayed[j + 1]);
                }

                LeastSquares fit = new(delayed, values);
                double left = fit.Unexplained + unexplained / SignalRatio;
                scores[k] = (history.Length - 2) * PortableMath.Log(unexplained / left) / 2;
                unknowns = Math.Max(unknowns, fit.Rank - 1);
                (best, correlation) = scores[k] > best ? (scores[k], fit.Autocovariance() / left) : (best, correlation);
            }
        }

        double independent = correlation > 0 ? Math.Max(LeastIndependent, (1 - correlation) / (1 + correlation)) : 1;
        return Array.ConvertAll(scores, score => independent * score - unknowns * PortableMath.Log(SignalRatio) / 2);
    }

    /// <summary>The readings less their running level. One that failed is taken to equal the one before.</summary>
    private static double[] Errors(ImmutableArray<PlantReading> history, double washout)
    {
        double last = history.FirstOrDefault(reading => !reading.Failed())?.Value ?? 0;
        return WashedOut([.. history.Select(reading => last = reading.Failed() ? last : reading.Value)], washout);
    }

    /// <summary>Huber's weights, so that a glitch or a jump of the level counts for no more than a large ordinary reading.</summary>
    private static double[] Weights(ImmutableArray<PlantReading> history)
    {
        double[][] errors = [Errors(history, 0.15), Errors(history, 1)];
        double[] sizes = [.. history.Select((_, t) => Math.Max(Math.Abs(errors[0][t]) / 2, Math.Abs(errors[1][t])))];
        bool[] isUpset = AfterSwitches(history);
        double clip = Clip * sizes.Order().ElementAt(sizes.Length * 4 / 5);
        return
        [
            .. sizes.Select(
                (size, t) =>
                    t == 0 || history[t].Failed() || history[t - 1].Failed() || isUpset[t] ? 0
                    : size > clip ? clip / size
                    : 1
            ),
        ];
    }

    /// <summary>The readings just after a condition has crossed a fifth of its range at once, which the dither does not explain.</summary>
    private static bool[] AfterSwitches(ImmutableArray<PlantReading> history)
    {
        bool[] marks = new bool[history.Length];
        for (int k = 0; k < history[0].Conditions.Length; k++)
        {
            double[] values = [.. history.Select(reading => reading.Conditions.ElementAtOrDefault(k))];
            double range = values.Aggregate(double.MaxNumber) - values.Aggregate(double.MinNumber);
            int[] switches =
            [
                .. Enumerable.Range(1, values.Length - 1).Where(t => Math.Abs(values[t] - values[t - 1]) > range / 5),
            ];

            // A condition that switches all the time is only noise.
            foreach (int t in switches.Length * 20 < values.Length + 20 ? switches : [])
            {
                marks.AsSpan(t, Math.Min(Response.LongestDeadTime, marks.Length - t)).Fill(true);
            }
        }

        return marks;
    }

    private static double[] Weighted(double[] series, double[] weights, int delay, double[]? into = null)
    {
        into ??= new double[series.Length];
        delay = Math.Min(delay, series.Length);
        into.AsSpan(0, delay).Clear();
        int t = delay;
        for (; t + Vector256<double>.Count <= series.Length; t += Vector256<double>.Count)
        {
            (Vector256.Create(series, t - delay) * Vector256.Create(weights, t)).CopyTo(into, t);
        }

        for (; t < series.Length; t++)
        {
            into[t] = series[t - delay] * weights[t];
        }

        return into;
    }

    private static double[] Loose(double[] series, double backlash)
    {
        double place = series[0];
        return backlash > 0
            ? Array.ConvertAll(series, x => place = Math.Clamp(place, x - backlash / 2, x + backlash / 2))
            : series;
    }

    private static double[][] Columns(
        ImmutableArray<PlantReading> history,
        Func<PlantReading, ImmutableArray<double>> select
    )
    {
        ImmutableArray<double>[] rows = [.. history.Select(select)];
        return [.. Enumerable.Range(0, rows[0].Length).Select(j => Array.ConvertAll(rows, row => row[j]))];
    }

    private static double[] Losses(double[][] offsets, ImmutableArray<double> curvature)
    {
        double[] losses = new double[offsets[0].Length];
        for (int n = 0; n < curvature.Length; n++)
        {
            (double[] a, double[] b) = (offsets[n / offsets.Length], offsets[n % offsets.Length]);
            for (int t = 0; t < losses.Length && curvature[n] != 0; t++)
            {
                losses[t] += curvature[n] * a[t] * b[t];
            }
        }

        return losses;
    }

    private static double[] Lagged(double[] series, double lag) =>
        lag > 0 ? Smoothed(series, Response.RateOf(lag)) : series;

    private static double[] Smoothed(double[] series, double rate)
    {
        double[] smooth = new double[series.Length];
        double level = series[0];
        for (int t = 0; t < series.Length; t++)
        {
            smooth[t] = level += rate * (series[t] - level);
        }

        return smooth;
    }

    private static double[] WashedOut(double[] series, double washout)
    {
        double[] errors = new double[series.Length];
        double level = series[0];
        for (int t = 0; t < series.Length; t++)
        {
            errors[t] = series[t] - level;
            level += washout * errors[t];
        }

        return errors;
    }
}
