using Dynopt.Live;
using LanguageExt;
using static Dynopt.Shell.Input.FlagChecks;

namespace Dynopt.Shell.Input;

/// <summary>A limit on a step as it was typed: in the axis's units, or as a percentage of its range.</summary>
internal sealed record StepText(string Typed, double Size, bool IsPercentage);

/// <summary>Reads the flags of <c>dynopt optimize</c> that list axes, points and names. Each mistake names its flag.</summary>
internal static class AxesText
{
    private const string BoundForm = "[NAME=]LO:HI[:log][:int][:wrap]";

    public static Validation<string, ImmutableArray<Bound>> Bounds(string typed) =>
        Mistakes.All(typed.Split(',').Select((item, j) => Bound(item).Under($"--bounds, axis {Text.Of(j + 1)}")));

    /// <summary>A single range serves all the dimensions.</summary>
    public static Validation<string, ImmutableArray<Bound>> Repeated(ImmutableArray<Bound> bounds, int count) =>
        bounds switch
        {
            _ when count == bounds.Length => Valid(bounds),
            [Bound one] => Try<ImmutableArray<Bound>>(() =>
                [.. Enumerable.Range(1, count).Select(j => one.Name is null ? one : one.Named(one.Name + Text.Of(j)))]
            ),
            _ => Invalid<ImmutableArray<Bound>>(
                $"--bounds has {Text.Of(bounds.Length)} ranges, but --dimensions is {Text.Of(count)}."
            ),
        };

    /// <summary>Empty where the flag was not given.</summary>
    public static Validation<string, ImmutableArray<double>> Point(string flag, string? typed) =>
        Mistakes.All(
            Items(typed)
                .Select(item =>
                    Text.ToNumber(item) is double x
                        ? Valid(x)
                        : Invalid<double>(
                            $"{flag} takes numbers with decimal points, and commas between axes; not {Text.Quote(item)}."
                        )
                )
        );

    public static Validation<string, ImmutableArray<StepText>> Steps(string? typed) =>
        Mistakes.All(
            Items(typed)
                .Select(item =>
                    Text.ToNumber(item.EndsWith('%') ? item[..^1] : item) is double size
                        ? Valid(new StepText(item, size, item.EndsWith('%')))
                        : Invalid<StepText>(
                            $"--max-step takes numbers or percentages, such as 0.5 or 2%; not {Text.Quote(item)}."
                        )
                )
        );

    /// <summary>A single step serves all the axes.</summary>
    public static Validation<string, ImmutableArray<Bound>> WithSteps(
        ImmutableArray<Bound> bounds,
        ImmutableArray<StepText> steps
    ) =>
        steps.IsEmpty ? Valid(bounds)
        : steps.Length == 1 || steps.Length == bounds.Length
            ? Mistakes.All(bounds.Select((bound, j) => WithStep(bound, j, steps[steps.Length == 1 ? 0 : j])))
        : Invalid<ImmutableArray<Bound>>(
            $"--max-step needs one step for all axes, or one for each: {Text.Of(bounds.Length)}, not {Text.Of(steps.Length)}."
        );

    /// <summary>Each item is <c>NAME=[LO]:[HI]</c>.</summary>
    public static Validation<string, ImmutableArray<Limit>> Limits(string? typed) =>
        Mistakes.All(Items(typed).Select(Limit)).Under("--limits");

    public static Validation<string, ImmutableArray<string>> Conditions(string? typed) =>
        Mistakes.All(Items(typed).Select(Name)).Under("--context");

    private static string[] Items(string? typed) => typed?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    private static Validation<string, string> Name(string name) =>
        name == "" || name.Any(c => c == '=' || char.IsWhiteSpace(c))
            ? Invalid<string>($"{Text.Quote(name)} cannot be a name in an answer, which is one word without '='.")
            : Valid(name);

    private static Validation<string, Limit> Limit(string typed) =>
        typed.Split('=', 2, StringSplitOptions.TrimEntries) is [string name, string range]
        && range.Split(':', StringSplitOptions.TrimEntries) is [string lower, string upper]
        && ((string[])[lower, upper]).All(end => end == "" || Text.ToNumber(end) is not null)
            ? Name(name).Bind(_ => new StoredGoal.Range(name, Text.ToNumber(lower), Text.ToNumber(upper)).Validated())
            : Invalid<Limit>(
                $"--limits takes NAME=[LO]:[HI] with decimal points, such as heat=:100; not {Text.Quote(typed)}."
            );

    private static Validation<string, Bound> WithStep(Bound bound, int axis, StepText step)
    {
        string advice = bound.IsWhole ? " Each axis can have its own step, as in --max-step 2%,1." : "";
        return Try(() => step.IsPercentage ? bound.WithMaxStepShare(step.Size / 100) : bound.WithMaxStep(step.Size))
            .MapFail(mistake => $"--max-step {step.Typed} on axis {Text.Of(axis + 1)}: {mistake}{advice}");
    }

    private static Validation<string, Bound> Bound(string typed)
    {
        int equals = typed.LastIndexOf('=');
        string[] parts = typed[(equals + 1)..].Split(':');
        string[] kinds = [.. parts.Skip(2).Select(Names.Key)];
        return
            parts is [string from, string to, ..]
            && Text.ToNumber(from) is double lower
            && Text.ToNumber(to) is double upper
            && kinds.Intersect(["log", "int", "wrap"]).Count() == kinds.Length
            ? new StoredGoal.Axis(
                lower,
                upper,
                Logarithmic: kinds.Contains("log"),
                Whole: kinds.Contains("int"),
                Name: equals < 0 ? null : typed[..equals].Trim(),
                Wraps: kinds.Contains("wrap")
            ).Validated()
            : Invalid<Bound>(
                $"It must be {BoundForm} with decimal points, and commas between axes; not {Text.Quote(typed)}."
            );
    }
}
