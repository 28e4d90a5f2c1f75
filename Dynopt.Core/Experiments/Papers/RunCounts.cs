using Dynopt.Parameters;

namespace Dynopt.Experiments;

/// <summary>How often to run the cells of a paper. Those in many dimensions cost ten times the others.</summary>
internal readonly record struct RunCounts(int Usual, int Costly)
{
    public const int CostlyDimensions = 50;

    public static RunCounts Default => new(50, 20);

    public static bool IsCostly(Benchmark problem) => Text.ToNumber(problem.Settings["dimensions"]) >= CostlyDimensions;

    public Experiment ApplyTo(Experiment experiment)
    {
        (int usual, int costly) = this;
        Experiment counted = experiment with
        {
            Cells =
            [
                .. experiment.Cells.Select(cell =>
                    cell with
                    {
                        Runs = IsCostly(experiment.Problems[cell.Problem].Item) ? costly : usual,
                    }
                ),
            ],
        };
        Experiment.CheckSize(counted.Cells.Length, counted.RunCount);
        return counted;
    }
}
