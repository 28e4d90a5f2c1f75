using System.Globalization;
using Dynopt.Objectives;

namespace Dynopt.Properties.Algorithms;

/// <summary>Each check catches a planted bug, and says where it shows.</summary>
public class InvariantTests
{
    private static readonly Benchmark Short = Shortened(Catalog.Benchmark("mpb").With("dimensions", 1));

    private static readonly Algorithm Counter = Define(0, (count, step) => Visit(step, count) + 1);

    [Fact]
    public void A_sound_algorithm_passes() => Assert.Empty(Invariants.Check(Counter, Short, 0));

    [Fact]
    public void An_unreported_evaluation_is_caught() =>
        Assert.Equal(
            ["Budget: step 4: 2 evaluations have been reported, and 3 counted."],
            Invariants.Budget(Steps(Counter).Select((step, n) => n == 3 ? step with { Evaluations = [] } : step))
        );

    [Fact]
    public void An_unspent_budget_is_caught()
    {
        Assert.Equal(
            ["Budget: step 10: the run ends after 9 of its 60 evaluations."],
            Invariants.Budget(Steps(Counter).Take(10))
        );
        Assert.Equal(["Budget: there are no steps."], Invariants.Budget([]));
    }

    [Fact]
    public void An_optimum_that_can_be_beaten_is_caught() =>
        AssertFails(
            "Measures: step 8: the current error is -0.5.",
            Invariants.Measures(Steps(Counter, Line(optimum: 5.5, x => x)))
        );

    [Fact]
    public void An_error_that_rises_is_caught() =>
        Assert.Equal(
            ["Measures: step 2: the current error rose from 97 to 98 within environment 1."],
            Invariants.Measures(Steps(Counter, Line(optimum: 100, x => x)).Take(5).Reverse())
        );

    [Fact]
    public void A_step_that_writes_to_its_input_is_caught()
    {
        var writer = Define(new double[1], (state, step) =>
        {
            Visit(step, ++state[0]);
            return state;
        });
        Assert.Equal(
            ["Purity: step 1: a later step changed its state from …[0]… to …[60]…."],
            Invariants.Purity(Steps(writer), writer)
        );
    }

    [Fact]
    public void A_hidden_variable_in_the_state_is_caught()
    {
        int calls = 0;
        var leaky = Define(0, (_, step) => Visit(step, 1) * ++calls);
        AssertFails(
            "Purity: step 2: repeated on the same inputs, its state goes from …1… to …61…",
            Invariants.Purity(Steps(leaky), leaky)
        );
    }

    [Fact]
    public void A_hidden_source_of_chance_is_caught_by_every_comparison()
    {
        int calls = 0;
        var broken = Invariants.Check(Define(0, (_, step) => Visit(step, calls++)), Line(1e9, x => x), 0);
        Assert.Collection(
            broken,
            failure => Assert.Matches(@"^Replay: step 2: .* evaluates \(\d+\) = \d+ in place of \(\d+\)", failure),
            failure => Assert.Matches(@"^Purity: step 2: .* evaluates \(\d+\) = \d+ in place of \(\d+\)", failure),
            failure => Assert.Matches(@"^Ask/tell: step 2: point 1 is \(\d+\), and \(\d+\) in a direct run", failure),
            failure => Assert.StartsWith("Checkpoint: point ", failure, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_landscape_that_changes_by_itself_is_caught()
    {
        int calls = 0;
        Assert.Equal(
            ["Replay: step 2: evaluation 1 is (0) = 0, but environment 1 has 1 there."],
            Invariants.Replay(Counter, Line(100, _ => calls++ / 120), 0)
        );
    }

    [Fact]
    public void The_start_point_comes_first_even_where_the_first_step_evaluates_nothing()
    {
        var plant = Shortened(Benchmark.Define("plant", 1, "", [], (_, _) => new Formula(100, x => x, new AtSeven())));
        Assert.Equal(7, Steps(Counter, plant).SelectMany(step => step.Evaluations).First().Point[0]);
        Assert.Empty(Invariants.Check(Counter, plant, 0));
    }

    [Fact]
    public void State_that_a_checkpoint_drops_is_caught() =>
        Assert.Matches(
            @"^Checkpoint: point \d+: a restored run asks for \(0\) in place of \([\d.]+\)",
            Assert.Single(
                Invariants.Resumption(
                    Define(new Forgetful(), (state, step) => new() { Count = Visit(step, state.Count) + 1 }),
                    Short,
                    0
                )
            )
        );

    [Fact]
    public void State_that_cannot_be_stored_is_a_failure_and_no_exception() =>
        Assert.Equal(
            ["Purity", "Checkpoint"],
            Invariants
                .Check(Define<Func<int>>(() => 1, (state, step) => Visit(step, 1) > 0 ? state : null), Short, 0)
                .Select(failure => failure.Split(':')[0])
        );

    [Fact]
    public void Two_that_come_too_near_are_caught_in_any_locale()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        var failures = Invariants.Exclusion(Showing(n => [At(90), At(10) with { Asleep = true }, At(n + 0.5)]), 2.5);
        CultureInfo.CurrentCulture = before;
        Assert.Equal(
            [
                "Exclusion: step 9: sub-populations 2 and 3 are 1.5 apart, within the radius 2.5. Their bests are (10) = 1 and (8.5) = 1.",
            ],
            failures
        );
    }

    [Fact]
    public void Exclusion_spares_explorers_and_those_without_a_value() =>
        Assert.Empty(
            Invariants.Exclusion(
                Showing(_ => [At(10), At(10) with { Explores = true }, At(10, double.NegativeInfinity)]),
                5
            )
        );

    [Fact]
    public void Exclusion_never_passes_for_want_of_evidence()
    {
        AssertFails("Exclusion: no step shows", Invariants.Exclusion(Steps(Counter), 5));
        AssertFails("Exclusion: step 1: ", Invariants.Exclusion(Showing(_ => [At(1), At(double.NaN)]), 5));
        Assert.Throws<DynoptException>(() => Invariants.Exclusion(Steps(Counter), double.NaN));
    }

    [Fact]
    public void A_malformed_view_is_caught()
    {
        (Subpopulation Planted, string Fault)[] bugs =
        [
            (At(1) with { Members = [] }, "has no members"),
            (
                At(1) with
                {
                    Members =
                    [
                        [1, 2],
                    ],
                },
                "has the point (1, 2)"
            ),
            (At(1) with { Best = default }, "has the point ()"),
            (At(double.NaN), "has the point (NaN)"),
            (At(1, double.NaN), "has the best value NaN"),
        ];
        Assert.All(bugs, bug =>
            AssertFails(
                $"View: step 3: sub-population 2 {bug.Fault}",
                Invariants.View(Showing(n => [At(1), n == 2 ? bug.Planted : At(2)]))
            )
        );
    }

    [Fact]
    public void An_algorithm_that_never_evaluates_is_stopped() =>
        Assert.Contains(
            "without evaluating",
            Assert.Throws<DynoptException>(() => Run.Execute(Define(0, (state, _) => state), Short, 0, 1)).Message
        );

    private static void AssertFails(string start, IReadOnlyList<string> failures) =>
        Assert.StartsWith(start, Assert.Single(failures), StringComparison.Ordinal);

    private static IEnumerable<StepResult<BenchmarkObjective>> Steps(Algorithm algorithm, Benchmark benchmark = null) =>
        Run.Steps(algorithm, benchmark ?? Short, 0, 1);

    /// <summary>Steps whose views are a function of the evaluations so far.</summary>
    private static IEnumerable<StepResult<BenchmarkObjective>> Showing(Func<int, Subpopulation[]> view) =>
        Steps(Define(new Shown(0, view), (state, step) => state with { Count = Visit(step, state.Count) + 1 }));

    private static Subpopulation At(double x, double value = 1) =>
        new(
            [
                [x],
            ],
            new([x], value),
            false,
            false
        );

    private static T Visit<T>(StepContext step, T x)
        where T : IConvertible
    {
        step.Evaluate([x.ToDouble(null)]);
        return x;
    }

    private static Benchmark Shortened(Benchmark benchmark) =>
        benchmark.With("change_every", 20).With("environments", 3);

    private static Benchmark Line(double optimum, Func<double, double> value) =>
        Shortened(Benchmark.Define("line", 1, "", [], (_, _) => new Formula(optimum, value, Actuators.Free)));

    /// <summary>Its first step evaluates nothing.</summary>
    private static Algorithm Define<T>(T start, Func<T, StepContext, T> step) =>
        Algorithm.Define("faulty", 1, "", [], _ => new Logic<T>(start, step));

    private sealed record Forgetful
    {
        internal int Count { get; init; }
    }

    private sealed record Shown(int Count, Func<int, Subpopulation[]> View) : IPopulation
    {
        public IEnumerable<Subpopulation> Subpopulations() => View(Count);
    }

    private sealed class Logic<T>(T start, Func<T, StepContext, T> next) : IMethod<T>
    {
        public T Start(StepContext step) => start;

        public T Step(T state, StepContext step) => next(state, step);
    }

    private sealed class AtSeven : Actuators
    {
        public override ImmutableArray<double> Start => [7];
    }

    private sealed class Formula(double optimum, Func<double, double> value, Actuators actuators) : Landscape
    {
        public override Box Box => new(1, 0, 1e6);

        public override double Optimum => optimum;

        internal override Actuators Actuators => actuators;

        public override double Value(ReadOnlySpan<double> point) => value(point[0]);

        public override Landscape Next(Draws draws) => this;
    }
}
