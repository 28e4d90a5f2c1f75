using Dynopt.Numerics;

namespace Dynopt.Properties.Numerics;

/// <summary>Each quick form gives the bits of the plain one.</summary>
public class ShortcutTests
{
    [Fact]
    public void Within_decides_as_the_plain_sum_does_even_at_the_radius() =>
        Seeded.ForAll(
            from dimensions in Seeded.Whole(1, 30)
            from seed in Seeded.Seeds
            select (dimensions, seed),
            drawn =>
            {
                Draws draws = new(Rng.For(drawn.seed, 1, RngPurpose.Noise));
                var (a, b) = (new double[drawn.dimensions], new double[drawn.dimensions]);
                draws.Normals(a);
                draws.Normals(b);
                double distance = Geometry.Distance(a, b);
                Assert.All(
                    [0, distance / 3, Math.BitDecrement(distance), distance, Math.BitIncrement(distance), 3 * distance],
                    radius =>
                        Assert.Equal(Geometry.SquaredDistance(a, b) < radius * radius, Geometry.Within(a, b, radius))
                );
            }
        );

    [Fact]
    public void Normals_drawn_together_are_those_drawn_one_by_one()
    {
        var (together, singly) = (
            new Draws(Rng.For(1, 1, RngPurpose.Noise)),
            new Draws(Rng.For(1, 1, RngPurpose.Noise))
        );
        double[] values = new double[20_000];
        together.Normals(values);
        Assert.Equal([.. values.Select(_ => singly.Normal())], values);
        Assert.Equal(singly.Rng, together.Rng);
    }

    [Fact]
    public void A_row_is_copied_whole_and_no_further() => Assert.All(Enumerable.Range(1, 10), length =>
        {
            double[] row = [.. Enumerable.Range(1, length).Select(n => (double)n)];
            double[] target = new double[12];
            Buffers.CopyRow(row, target);
            Assert.Equal([.. row, .. new double[12 - length]], target);
        });
}
