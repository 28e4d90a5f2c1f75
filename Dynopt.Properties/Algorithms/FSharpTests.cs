using Dynopt.FSharp;
using Microsoft.FSharp.Core;
using Union = Microsoft.FSharp.Core.FSharpChoice<double, Microsoft.FSharp.Collections.FSharpList<double>>;

namespace Dynopt.Properties.Algorithms;

/// <summary>The F# helpers. Records and unions of a user's own are tested by docs/examples/herds/check.fsx.</summary>
public class FSharpTests
{
    private static readonly Benchmark Short = Catalog
        .Benchmark("mpb")
        .With("dimensions", 2)
        .With("change_every", 20)
        .With("environments", 3);

    [Fact]
    public void Unions_lists_and_infinities_survive_checkpoints()
    {
        static Union Next(Union state) =>
            state is Union.Choice1Of2 number
                ? Union.NewChoice2Of2([double.NegativeInfinity, number.Item + 0.1])
                : Union.NewChoice1Of2(((Union.Choice2Of2)state).Item.Max());

        var walker = Walker(Union.NewChoice1Of2(0), Next, state => state is Union.Choice1Of2 number ? number.Item : 50);
        Assert.Empty(Invariants.Check(walker, Short, 0));
    }

    [Fact]
    public void None_is_a_state_like_any_other_and_differs_from_some_none()
    {
        var walker = Walker<FSharpOption<FSharpOption<int>>>(
            new(7),
            state => state is null ? FSharpOption<FSharpOption<int>>.Some(null) : null,
            state => state is null ? 1 : 2 + (state.Value?.Value ?? 0)
        );
        Assert.Equal(
            [9, 1, 2, 1],
            Run.Steps(walker, Short, 0, 1).SelectMany(step => step.Evaluations).Take(4).Select(s => s.Point[0])
        );
        Assert.Empty(Invariants.Check(walker, Short, 0));
    }

    [Fact]
    public void Arrays_are_evaluated_as_one_batch_and_can_be_recommended()
    {
        var optimizer = Optimizer.Create(
            Direction.Maximize,
            [Bound.Linear(0, 100), Bound.Linear(0, 100)],
            Repeating(context =>
            {
                double[] values = Step.evaluateAll(context)
                    .Invoke([
                        [0, 25],
                        [50, 100],
                    ]);
                Step.recommend(context).Invoke([0, 25]).Invoke(values[0]);
            })
        );
        Assert.Equal(
            [
                [0, 25],
                [50, 100],
            ],
            optimizer.AskBatch()
        );
        Assert.Equal(3, optimizer.TellBatch([3, 4]).Best.Value);
    }

    [Fact]
    public void Points_of_the_wrong_length_are_refused_even_where_the_total_fits() =>
        Assert.Contains(
            "3 coordinates in a box of 2",
            Assert
                .Throws<DynoptException>(() =>
                    Run.Execute(
                        Repeating(context =>
                            Step.evaluateAll(context)
                                .Invoke([
                                    [1, 2, 3],
                                    [4],
                                ])
                        ),
                        Short,
                        0,
                        1
                    )
                )
                .Message
        );

    [Fact]
    public void The_view_is_that_of_the_state()
    {
        var viewed = Method.define(
            "viewed",
            1,
            "",
            [],
            FuncConvert.FromFunc((Settings _, StepContext context) => Step.randomPoint(context)),
            FuncConvert.FromFunc((Settings _, StepContext _, double[] point) => point),
            FuncConvert.FromFunc((double[] point) => new[] { View.subpopulation([point], point, 3, asleep: true) })
        );
        var shown = Assert.Single(Run.Steps(viewed, Short, 0, 1).First().State.Subpopulations);
        Assert.Equal(new(Assert.Single(shown.Members), 3), shown.Best);
        Assert.Equal((2, true, false), (shown.Best.Point.Count(x => x is > 0 and < 100), shown.Asleep, shown.Explores));
    }

    private static Algorithm Repeating(Action<StepContext> action) => Define(0, (context, state) =>
        {
            action(context);
            return state;
        });

    /// <summary>Each step evaluates a point that shows the state.</summary>
    private static Algorithm Walker<T>(T first, Func<T, T> next, Func<T, double> coordinate) =>
        Define(first, (context, state) =>
        {
            Step.evaluate(context).Invoke([coordinate(state), 0]);
            return next(state);
        });

    private static Algorithm Define<T>(T first, Func<StepContext, T, T> step) =>
        Method.define(
            "functions",
            1,
            "",
            [],
            FuncConvert.FromFunc((Settings _, StepContext _) => first),
            FuncConvert.FromFunc((Settings _, StepContext context, T state) => step(context, state))
        );
}
