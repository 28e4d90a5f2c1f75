using System.Globalization;
using System.Text.Json.Nodes;
using Dynopt.Experiments;
using Dynopt.Shell.Input;
using Dynopt.Shell.Reports;

namespace Dynopt.Properties.Shell;

public class GdbgReportTests : Workspace
{
    [Fact]
    public void The_score_weighs_the_cases_and_the_leaders_losses_are_listed()
    {
        const string types = "change_type = ['t1', 't2', 't3', 't4', 't5', 't6']";
        string file = Write(
            "e.toml",
            $$"""
            runs = 2
            algorithms = ['pso', 'hmso']
            problems = [
              { id = 'gdbg-f1', peaks = [10, 20, 50], {{types}} },
              { id = ['gdbg-f2', 'gdbg-f3', 'gdbg-f4', 'gdbg-f5', 'gdbg-f6'], {{types}} },
              { id = 'gdbg-f2', label = 'short', environments = 2 },
            ]
            """
        );
        var experiment = ExperimentFile.Read(file).Expand(Registry.BuiltIn);

        // hmso has a mean mark of 0.5 everywhere. pso has 1 on F3, and 0 elsewhere.
        double Mark(RunId id) =>
            experiment.Cells[id.Cell].Algorithm == 1
                ? id.Run / 3.0
                : Convert.ToDouble(experiment.ProblemOf(id.Cell).Name == "gdbg-f3");
        Document report = new("");
        GdbgSection.Add(
            report,
            new(experiment, experiment.Runs.Select(id => new RunRecord(id, 1, 0, 0, 0, "", null) { Score = Mark(id) }))
        );
        Assert.All(
            [
                "hmso has the highest GDBG score: 45 ± 15 of 90.0, on 42 of the 42 cases.",
                "| pso | 14.4 ± 0 | 6 |",
                "hmso has a lower mark than another algorithm in 6 cases",
                "| gdbg-f3 (change_type=t4) | pso | 100 ± 0 | 50 ± 17 |",
                "of 2.4, on 1 of the 42 cases with environments=2, which is not the competition's setting",
                "T7 is left out",
            ],
            expected => Assert.Contains(expected, report.Markdown)
        );
    }

    [Fact]
    public void A_minimized_function_is_exported_in_its_own_sense()
    {
        Succeed(["run", "--algorithm", "pso", "--problem", "gdbg-f6", .. Brief, "--runs", "1", "--out", At("a")]);
        Succeed("replay", At("a"), "--trace", At("t.csv"), "--landscapes", At("l.json"));
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        var export = JsonNode.Parse(Read("l.json"));
        Assert.Equal(("minimize", 50), ((string)export["sense"], (double)export["environments"][0]["optimum"]));
        Assert.Equal("ackley", (string)export["environments"][0]["peaks"][9]["function"]);
        Assert.Equal(
            Number(Rows("a/runs.csv")[0]["online_error"]),
            Rows("t.csv")
                .Average(row =>
                    Number(row["value"])
                    - (double)export["environments"][(int)Number(row["environment"]) - 1]["optimum"]
                ),
            1e-9
        );
    }
}
