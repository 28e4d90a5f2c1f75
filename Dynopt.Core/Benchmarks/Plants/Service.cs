namespace Dynopt.Benchmarks;

/// <summary>
/// Throughput as a product of three factors. Threads follow Gunther's universal scalability law. A batch shares a fixed
/// cost but makes requests wait. A cache saves work but takes memory from the heap. Now and then the workload changes at
/// once, and a pause of the garbage collector spoils a reading.
/// </summary>
/// <param name="Coherency">Gunther's β: the cost of keeping each pair of threads in step.</param>
/// <param name="Overhead">The fixed cost of a batch, in requests.</param>
/// <param name="WorkingSet">As a fraction of the memory.</param>
/// <param name="Phase">Of the daily swing in demand.</param>
/// <param name="Outlier">What a pause takes from this tick's reading.</param>
internal sealed record Service(double Coherency, double Overhead, double WorkingSet, double Phase, double Outlier)
    : IPlant
{
    private const int MostThreads = 32;
    private const double Contention = 0.03;
    private const double LargestBatch = 256;
    private const double PatientRequests = 100;
    private const double TicksPerWorkload = 600;
    private const double TicksPerDay = 1500;
    private const double PauseRate = 0.03;

    public int WholeSteps => MostThreads - 1;

    public static IPlant First(Draws draws) => Workload(draws.Uniform(0, Math.Tau), draws);

    public double Output(ReadOnlySpan<double> settings) =>
        0.4
        * (1 + 0.1 * PortableMath.Sin(Phase))
        * Threads(1 + Math.Round(settings[0] * WholeSteps))
        * Batch(settings[1])
        * Cache(settings[2]);

    public double[] Peak() =>
        [
            (Enumerable.Range(1, MostThreads).MaxBy(n => Threads(n)) - 1.0) / WholeSteps,
            Plant.Maximum(Batch, 0, 1),
            Plant.Maximum(Cache, 0, 1),
        ];

    public IPlant Next(Draws draws)
    {
        double phase = (Phase + Math.Tau / TicksPerDay) % Math.Tau;
        Service next = draws.Uniform() * TicksPerWorkload < 1 ? Workload(phase, draws) : this with { Phase = phase };
        return next with { Outlier = draws.Uniform() < PauseRate ? -draws.Uniform(0.2, 0.8) : 0 };
    }

    private static Service Workload(double phase, Draws draws) =>
        new(
            0.002 * PortableMath.Pow(10, draws.Uniform()),
            2 * PortableMath.Pow(10, draws.Uniform()),
            draws.Uniform(0.1, 0.4),
            phase,
            0
        );

    private double Threads(double count) => count / (1 + Contention * (count - 1) + Coherency * count * (count - 1));

    /// <summary>The axis is the logarithm of the size.</summary>
    private double Batch(double fraction)
    {
        double size = PortableMath.Pow(LargestBatch, fraction);
        return size / (size + Overhead) / (1 + size / PatientRequests);
    }

    private double Cache(double fraction) =>
        (1 - 0.7 * PortableMath.Exp(-fraction / WorkingSet)) * (1 - fraction * fraction * fraction);
}
