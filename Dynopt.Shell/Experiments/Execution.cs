using Dynopt.Shell.Storage;

namespace Dynopt.Shell.Experiments;

/// <summary>Where and how an experiment's runs are made.</summary>
internal abstract record Execution
{
    public abstract void CarryOut(Experiment wanted, ResultFolder folder, ExternalProgram? program, Host host);

    /// <summary>In this process, for the whole experiment or one shard of it.</summary>
    internal sealed record Here(Shard Shard, int Jobs) : Execution
    {
        public override void CarryOut(Experiment wanted, ResultFolder folder, ExternalProgram? program, Host host)
        {
            ExperimentRunner.Complete(folder, folder.Claim(wanted), Shard, Jobs, program, host);
            if (Shard.Of > 1)
            {
                host.Say($"This shard is done. When all are, run `dynopt report {folder.Path}`.");
            }
            else
            {
                ExperimentRunner.Publish(folder, host);
            }
        }
    }

    internal sealed record OnCluster(
        int Shards,
        int Jobs,
        ImmutableArray<string> SbatchOptions,
        ImmutableArray<string> Plugins
    ) : Execution
    {
        public override void CarryOut(Experiment wanted, ResultFolder folder, ExternalProgram? program, Host host) =>
            new Slurm(Shards, Jobs, SbatchOptions, Plugins).Submit(folder, folder.Claim(wanted), program, host);
    }
}
