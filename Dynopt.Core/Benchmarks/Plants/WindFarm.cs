namespace Dynopt.Benchmarks;

/// <summary>
/// A turbine yawed by γ gives cos^1.88 γ of its power, and steers its wake aside by Jiménez's angle ½·C_T·cos²γ·sin γ,
/// which fades as the wake widens. The wake is Gaussian, and slows the wind that the next turbine meets.
/// </summary>
/// <param name="Phase">Of the wind's slow veering.</param>
/// <param name="Meander">The wind direction's own wandering, in degrees.</param>
/// <param name="Gust">The departure of the wind's power from its mean.</param>
internal sealed record WindFarm(double Phase, double Meander, double Gust) : IPlant
{
    private const int Turbines = 4;
    private const double SpacingDiameters = 6;
    private const double Thrust = 0.8;
    private const double Growth = 0.04;
    private const double WakeWidth = 0.25 + Growth * SpacingDiameters;
    private const double LowestHeading = -20;
    private const double HeadingRange = 60;
    private const double TicksPerCycle = 2000;
    private const double Degree = Math.PI / 180;

    /// <summary>From the line of the row, in degrees. It stays on one side, to which the wakes are best steered.</summary>
    private double Direction => Math.Max(2, 9 + 5 * PortableMath.Sin(Phase) + Meander);

    public static IPlant First(Draws draws) => new WindFarm(draws.Uniform(0, Math.Tau), 0, 0);

    public double Output(ReadOnlySpan<double> settings)
    {
        double direction = Direction;
        double power = 0;
        for (int i = Turbines - 1; i >= 0; i--)
        {
            power = FromTurbineOn(LowestHeading + HeadingRange * settings[i] - direction, direction, power);
        }

        return (1 + Gust) * power / Turbines;
    }

    /// <summary>A turbine matters only to those behind it, so the row is solved from its end.</summary>
    public double[] Peak()
    {
        double direction = Direction;
        double[] peak = new double[Turbines];
        double behind = 0;
        for (int i = Turbines - 1; i >= 0; i--)
        {
            double yaw = Plant.Maximum(
                yaw => FromTurbineOn(yaw, direction, behind),
                0,
                LowestHeading + HeadingRange - direction
            );
            (peak[i], behind) = (
                (direction + yaw - LowestHeading) / HeadingRange,
                FromTurbineOn(yaw, direction, behind)
            );
        }

        return peak;
    }

    public IPlant Next(Draws draws) =>
        new WindFarm(
            (Phase + Math.Tau / TicksPerCycle) % Math.Tau,
            Math.Clamp(Plant.Wander(Meander, 1, 500, draws), -5, 5),
            Plant.Wander(Gust, 0.03, 1000, draws)
        );

    /// <summary>The power of a turbine and of those behind it, in units of what the wind that it meets could give one.</summary>
    private static double FromTurbineOn(double yaw, double direction, double behind)
    {
        double cosine = PortableMath.Cos(yaw * Degree);
        double steered =
            Thrust / 2 * cosine * cosine * PortableMath.Sin(yaw * Degree) / (1 + 2 * Growth * SpacingDiameters);
        double miss = SpacingDiameters * (direction * Degree + steered) / WakeWidth;
        double deficit = 1 - Math.Sqrt(1 - Thrust * cosine / (8 * WakeWidth * WakeWidth));
        double speed = 1 - deficit * PortableMath.Exp(-miss * miss / 2);
        return PortableMath.Pow(cosine, 1.88) + speed * speed * speed * behind;
    }
}
