using System.Xml.Linq;
using Dynopt.Shell.Reports;

namespace Dynopt.Properties.Shell;

public class AnimationTests
{
    [Fact]
    public void A_swarm_keeps_its_colour_when_others_come_go_sleep_and_change_places()
    {
        var first = SwarmColours.Follow([], [At(50) with { Explores = true }, At(10), At(40), At(80)]);
        var second = SwarmColours.Follow(
            first,
            [At(78) with { Asleep = true }, At(41), At(10) with { Explores = true }]
        );
        var third = SwarmColours.Follow(second, [At(60), At(42), At(78)]);
        Assert.Equal(4, first.DistinctBy(swarm => swarm.Colour).Count());
        Assert.Equal([first[3].Colour, first[2].Colour, SwarmColours.Exploring], second.Select(swarm => swarm.Colour));
        Assert.Equal([first[1].Colour, first[2].Colour, first[3].Colour], third.Select(swarm => swarm.Colour));
    }

    [Fact]
    public void Sleepers_are_grey_and_a_malformed_swarm_is_left_out()
    {
        var last = LastFrame(
            At(25),
            At(75) with
            {
                Asleep = true,
            },
            At(50) with
            {
                Members =
                [
                    [1],
                ],
            }
        );
        Assert.Equal([("white", "0"), (SwarmColours.Palette[0], "120"), (SwarmColours.Asleep, "360")], last.Distinct());
    }

    [Fact]
    public void Without_a_view_the_evaluations_are_shown() => Assert.Equal([("white", "0")], LastFrame());

    private static Subpopulation At(double x) =>
        new(
            [
                [x, 0],
            ],
            new([x, 0], 1),
            Asleep: false,
            Explores: false
        );

    private static IEnumerable<(string Colour, string X)> LastFrame(params Subpopulation[] view)
    {
        var algorithm = Algorithm.Define("still", 1, "", [], _ => new Still(view));
        var benchmark = Catalog.Benchmark("mpb").With("dimensions", 2).With("change_every", 9).With("environments", 2);
        return XDocument
            .Parse(Animation.Draw(algorithm, benchmark, 0, 1))
            .Root.Elements()
            .Last(element => element.Attribute("visibility") is not null)
            .Descendants()
            .Where(element => element.Name.LocalName == "circle")
            .Select(circle => (circle.Parent.Attribute("fill").Value, circle.Attribute("cx").Value));
    }

    private sealed class Still(Subpopulation[] view) : IMethod<Still>, IPopulation
    {
        public Still Start(StepContext step) => this;

        public Still Step(Still state, StepContext step)
        {
            step.Evaluate([0, 0]);
            return this;
        }

        public IEnumerable<Subpopulation> Subpopulations() => view;
    }
}
