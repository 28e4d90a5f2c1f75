using System.Text.Json.Nodes;
using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Optimize;

/// <summary>An optimization on one line: for its operator, and for a program.</summary>
internal static class Readout
{
    private const int MostAxes = 6;

    public static string Status(JournalState state)
    {
        Optimizer optimizer = state.Optimizer;
        string?[] counts =
        [
            optimizer.Failures > 0 ? $"{Text.Of(optimizer.Failures)} failed" : null,
            optimizer.Breaches > 0 ? $"{Text.Of(optimizer.Breaches)} beyond a limit" : null,
        ];
        string?[] parts =
        [
            $"{Text.Of(optimizer.Evaluations)} evaluation{(optimizer.Evaluations == 1 ? "" : "s")}{(List(counts) is [_, ..] listed ? $" ({listed})" : "")}",
            optimizer.Status is { } status ? Controller(status) : null,
            state.RecentValue is double recent ? $"recent {recent:G4}" : null,
            optimizer.HasBest ? $"best {optimizer.Best.Value:G6}" : null,
            Position(optimizer),
        ];
        return List(parts);
    }

    /// <summary>What Helm is doing, and the delays that it has found.</summary>
    public static string Controller(PlantStatus status) =>
        List([
            Sentences.Activity(status),
            status.DeadTime > 0 ? $"dead time {Text.Of(status.DeadTime)}" : null,
            status.Lag > 0 ? $"lag {status.Lag:G2}" : null,
            status.SensorLag > 0 ? $"sensor lag {status.SensorLag:G2}" : null,
        ]);

    /// <summary>Whether a status differs from the last by more than the small changes of an estimate.</summary>
    public static bool IsNews(PlantStatus? last, PlantStatus now)
    {
        static bool Differ(double a, double b) => Math.Abs(a - b) > 0.25 * Math.Max(1, Math.Max(a, b));
        return last is null
            || (last.Activity, last.Reason, last.DeadTime) != (now.Activity, now.Reason, now.DeadTime)
            || Differ(last.Lag, now.Lag)
            || Differ(last.SensorLag, now.SensorLag);
    }

    /// <summary>The best point as JSON. Where parking was wanted, it says whether the plant is known to stand there.</summary>
    public static string Result(Optimizer optimizer, bool withParking = false, string? error = null)
    {
        Best? best = optimizer.HasBest ? optimizer.Best : null;
        JsonObject result = new()
        {
            ["point"] = best is null ? null : new JsonArray([.. best.Point.Select(x => JsonValue.Create(x))]),
            ["value"] = best?.Value,
            ["age"] = best?.Age,
            ["evaluations"] = optimizer.Evaluations,
            ["failures"] = optimizer.Failures,
        };
        if (optimizer.Bounds.Any(bound => bound.Name is not null))
        {
            result["names"] = new JsonArray([
                .. optimizer.Bounds.Select((_, j) => JsonValue.Create(optimizer.Goal.NameOf(j))),
            ]);
        }

        if (withParking)
        {
            result["parked"] = optimizer.IsParked;
        }

        if (!optimizer.Limits.IsEmpty)
        {
            result["breaches"] = optimizer.Breaches;
        }

        if (optimizer.Status is { } status)
        {
            result["status"] = new JsonObject
            {
                ["activity"] = Sentences.Word(status.Activity),
                ["reason"] = status.Reason == "" ? null : status.Reason,
                ["dead_time"] = status.DeadTime,
                ["lag"] = status.Lag,
                ["sensor_lag"] = status.SensorLag,
            };
        }

        if (error is not null)
        {
            result["error"] = error;
        }

        return result.ToJsonString();
    }

    private static string List(string?[] parts) => string.Join(", ", parts.OfType<string>());

    private static string? Position(Optimizer optimizer)
    {
        ImmutableArray<double> point = optimizer.Position.Last;
        IEnumerable<string> axes = point
            .Take(MostAxes)
            .Select((x, j) => $"{optimizer.Goal.NameOf(j)}={(optimizer.Bounds[j].IsWhole ? Text.Of(x) : $"{x:G5}")}");
        return point.IsEmpty ? null : $"at {string.Join(' ', axes)}{(point.Length > MostAxes ? " …" : "")}";
    }
}
