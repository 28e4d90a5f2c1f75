using Dynopt.Parameters;

namespace Dynopt;

/// <summary>Batches of a chosen size, for callers who evaluate in parallel.</summary>
public static class BatchSizes
{
    private const string Parameter = "batch";

    /// <summary>The algorithm set to fill every <see cref="Optimizer.AskBatch"/> with this many points.</summary>
    /// <exception cref="DynoptException">The algorithm cannot, or the size is out of range.</exception>
    public static Algorithm InBatchesOf(this Algorithm algorithm, int size) =>
        algorithm.Settings.Has(Parameter)
            ? algorithm.With(Parameter, size)
            : throw new DynoptException(
                $"{algorithm.Id} cannot fill batches of a given size. {Catalog.DefaultAlgorithm.Id} can."
            );

    /// <summary>The size that was set; 1 where the algorithm chooses.</summary>
    internal static double BatchSize(this Algorithm algorithm) =>
        algorithm.Settings.Has(Parameter) ? Text.ToNumber(algorithm.Settings[Parameter]) ?? 1 : 1;
}
