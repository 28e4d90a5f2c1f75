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
        string failed = optimizer.Failures > 0 ? $" ({Text.Of(optimizer.Failures)} failed)" : "";
        string?[] parts =
        [
            $"{Text.Of(optimizer.Evaluations)} evaluations{failed}",
            state.RecentValue is double recent ? $"recent {recent:G4}" : null,
            optimizer.HasBest ? $"best {optimizer.Best.Value:G6}" : null,
            Position(optimizer),
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>The best point as JSON. Where parking was wanted, it says whether the last evaluation was there.</summary>
    public static string Result(Optimizer optimizer, bool withParking = false)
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
            result["parked"] = best is not null && !optimizer.WayToBest().Any();
        }

        return result.ToJsonString();
    }

    private static string? Position(Optimizer optimizer)
    {
        ImmutableArray<double> point = optimizer.Travel.Position;
        IEnumerable<string> axes = point
            .Take(MostAxes)
            .Select((x, j) => $"{optimizer.Goal.NameOf(j)}={(optimizer.Bounds[j].IsWhole ? Text.Of(x) : $"{x:G5}")}");
        return point.IsEmpty ? null : $"at {string.Join(' ', axes)}{(point.Length > MostAxes ? " …" : "")}";
    }
}
