using System.Globalization;
using Dynopt.Experiments;
using Dynopt.Parameters;

namespace Dynopt.Properties.Shell;

public class ResultFolderTests : Workspace
{
    [Theory]
    [InlineData("--algorithm hmso,mpso --seed 1", 2)]
    [InlineData("--algorithm hmso,fmso", 2)]
    [InlineData("--algorithm hmso,mpso --set mpso.child_size=4", 2)]
    [InlineData("--algorithm hmso,mpso --shift 2", 2)]
    [InlineData("--algorithm hmso,mpso,fmso", 2)]
    [InlineData("--algorithm hmso,mpso --seed 1", 1)]
    [InlineData("--algorithm hmso,fmso", 1)]
    public void Records_of_another_experiment_are_refused_by_file_name(string other, int version)
    {
        foreach (var (folder, arguments) in new[] { ("a", "--algorithm hmso,mpso"), ("b", other) })
        {
            string[] command =
            [
                "run",
                .. arguments.Split(' '),
                .. Brief,
                "--runs",
                "2",
                "--out",
                At(folder),
                "--shard",
            ];
            Succeed([.. command, "9/9"]);
            Directory.Delete(At($"{folder}/records"), recursive: true);
            Edit($"{folder}/manifest.json", "\"version\": 2", $"\"version\": {version}");
            Succeed([.. command, folder == "a" ? "1/2" : "2/2"]);
        }

        File.Copy(At("b/records/2-of-2.log"), At("a/records/2-of-2.log"));
        AssertFails(2, "2-of-2.log holds records of another experiment", Dynopt("report", At("a")));
        AssertFails(2, "2-of-2.log holds records of another experiment", Dynopt("run", At("a")));
        Assert.False(File.Exists(At("a/runs.csv")));
    }

    [Fact]
    public void Relabelling_keeps_the_records()
    {
        string[] command = ["run", At("e.toml"), .. Brief, "--runs", "2", "--out", At("a")];
        Write("e.toml", "algorithm = { id = 'hmso', label = 'old' }");
        Succeed(command);
        Edit("e.toml", "old", "new");
        Assert.Contains("2 of 2 runs are already", Succeed(command).Error);
        Assert.Equal("new", Rows("a/runs.csv")[0]["algorithm"]);
    }

    [Fact]
    public void The_chosen_measure_leads_the_report()
    {
        Write("e.toml", "measure = 'online'\nruns = 2\nalgorithms = ['pso', { id = 'hmso', runs = 3 }]");
        Assert.Contains("lowest online error", Succeed(["run", At("e.toml"), .. Brief, "--out", At("a")]).Out);
        var direct = Run.Execute(
            Catalog.Algorithm("hmso"),
            Catalog.Benchmark("mpb").With("change_every", 200).With("environments", 4),
            0,
            3
        );
        Assert.Equal(
            direct.OnlineError,
            double.Parse(Rows("a/runs.csv")[4]["online_error"], CultureInfo.InvariantCulture)
        );
        Assert.Contains("2 runs of pso; 3 runs of hmso", Read("a/report.md"));
        Assert.Contains("Tests of the online error", Read("a/report.md"));
        Assert.Contains("lowest offline error", Succeed("run", At("a"), "--measure", "offline-error").Out);
        AssertFails(2, "Did you mean 'online_error'?", Dynopt("run", At("a"), "--measure", "onlin_error"));
    }

    [Fact]
    public void Keys_tell_revisions_apart() =>
        Assert.NotEqual(
            Experiment.Key(Catalog.Algorithm("hmso"), Catalog.Benchmark("mpb")),
            Experiment.Key(Catalog.Algorithm("hmso").Revised(1), Catalog.Benchmark("mpb"))
        );
}
