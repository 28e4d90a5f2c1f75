namespace Dynopt.Shell.Input;

/// <summary>Reads the flags of <c>dynopt optimize</c> that have an item for each axis.</summary>
internal static class AxesText
{
    /// <summary>Each item is <c>[NAME=]LO:HI[:log][:int]</c>. A single one serves all the dimensions.</summary>
    public static ImmutableArray<Bound> Bounds(string typed, int? dimensions)
    {
        ImmutableArray<Bound> bounds = [.. typed.Split(',').Select(ParseBound)];
        if (dimensions is not int count || count == bounds.Length)
        {
            return bounds;
        }

        return bounds is [Bound one]
            ? [.. Enumerable.Range(1, count).Select(j => one.Name is null ? one : one.Named(one.Name + Text.Of(j)))]
            : throw new DynoptException(
                $"--bounds has {Text.Of(bounds.Length)} ranges, but --dimensions is {Text.Of(count)}."
            );
    }

    public static ImmutableArray<double> Start(string typed) =>
        [
            .. typed
                .Split(',')
                .Select(item =>
                    Text.ToNumber(item)
                    ?? throw new DynoptException(
                        $"--start takes numbers with decimal points, and commas between axes; not {Text.Quote(item)}."
                    )
                ),
        ];

    /// <summary>Each item is in the axis's units, or a percentage of its range. A single one serves all the axes.</summary>
    public static ImmutableArray<Bound> WithMaxSteps(ImmutableArray<Bound> bounds, string typed)
    {
        string[] steps = typed.Split(',', StringSplitOptions.TrimEntries);
        return steps.Length == 1 || steps.Length == bounds.Length
            ? [.. bounds.Select((bound, j) => WithMaxStep(bound, j, steps[steps.Length == 1 ? 0 : j]))]
            : throw new DynoptException(
                $"--max-step needs one step for all axes, or one for each: {Text.Of(bounds.Length)}, not {Text.Of(steps.Length)}."
            );
    }

    private static Bound WithMaxStep(Bound bound, int axis, string typed)
    {
        bool isShare = typed.EndsWith('%');
        double step = Text.ToNumber(isShare ? typed[..^1] : typed)
            ?? throw new DynoptException(
                $"--max-step takes numbers or percentages, such as 0.5 or 2%; not {Text.Quote(typed)}."
            );
        try
        {
            return isShare ? bound.WithMaxStepShare(step / 100) : bound.WithMaxStep(step);
        }
        catch (DynoptException refusal)
        {
            string advice = bound.IsWhole ? " Each axis can have its own step, as in --max-step 2%,1." : "";
            throw new DynoptException($"--max-step {typed} on axis {Text.Of(axis + 1)}: {refusal.Message}{advice}");
        }
    }

    private static Bound ParseBound(string typed)
    {
        int equals = typed.LastIndexOf('=');
        string[] parts = typed[(equals + 1)..].Split(':');
        string[] kinds = [.. parts.Skip(2).Select(Names.Key)];
        if (
            parts is not [string from, string to, ..]
            || Text.ToNumber(from) is not double lower
            || Text.ToNumber(to) is not double upper
            || kinds is not ([] or ["log"] or ["int"] or ["log", "int"] or ["int", "log"])
        )
        {
            throw new DynoptException(
                $"--bounds takes [NAME=]LO:HI[:log][:int] with decimal points, and commas between axes; not {Text.Quote(typed)}."
            );
        }

        Bound bound = kinds.Contains("log") ? Bound.Log(lower, upper) : Bound.Linear(lower, upper);
        bound = kinds.Contains("int") ? bound.InWholeNumbers() : bound;
        return equals < 0 ? bound : bound.Named(typed[..equals].Trim());
    }
}
