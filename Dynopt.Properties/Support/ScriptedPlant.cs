using System.Globalization;
using System.Text.Json.Nodes;
using Dynopt.Shell;

namespace Dynopt.Properties.Support;

/// <summary>A test of <c>dynopt optimize</c> whose objective is a shell script. The script runs in the scratch folder.</summary>
public abstract class ScriptedPlant : Workspace
{
    /// <summary>One whole axis, with its least value at the start.</summary>
    protected const string Axis = "--minimize --bounds 0:200:int --start 30 --max-step 2 ";

    /// <summary>The points that the script has moved to.</summary>
    protected double[] Moves =>
        File.Exists(At("moves"))
            ? [.. File.ReadLines(At("moves")).Select(line => double.Parse(line, CultureInfo.InvariantCulture))]
            : [];

    protected double LongestStep => Moves.Zip(Moves.Skip(1), (a, b) => Math.Abs(a - b)).Max();

    protected bool ValveIsClosed => File.Exists(At("valve"));

    /// <summary>A plant that runs <paramref name="atMove"/> after each move, with n counting them across restarts.</summary>
    protected static string Plant(string atMove = ":", string atEnd = ":") =>
        $$"""
            n=$(cat moves 2> /dev/null | wc -l)
            while read x; do echo $x >> moves; n=$((n + 1)); v=$(((x - 30) * (x - 30))); {{atMove}}; echo $v; done
            {{atEnd}}; echo >> valve
            """;

    protected static JsonNode Result(Outcome outcome) => JsonNode.Parse(outcome.Out.TrimEnd().Split('\n')[^1]);

    protected string[] Arguments(string flags, string script) =>
        [
            "optimize",
            .. flags
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => word is ['@', ..] ? At(word[1..]) : word),
            .. script is null ? ["--stdio"] : (string[])["--", "sh", "-c", $"cd \"$0\"; {script}", At("")],
        ];

    /// <summary>A word of the flags that starts with @ is a name in the scratch folder.</summary>
    protected Outcome Optimize(string flags, string script) => Dynopt(Arguments(flags, script));

    protected Outcome Tell(string flags, string input) => Converse(input, Arguments(flags, null));

    /// <summary>Runs it, with a signal once the script has made the file <c>signal</c>. It then makes <c>signalled</c>.</summary>
    protected Outcome Interrupt(string flags, string script, TextWriter error = null)
    {
        using CancellationTokenSource signal = new();
        using StringWriter output = new(),
            messages = new();
        Thread watcher = new(() =>
        {
            SpinWait.SpinUntil(() => File.Exists(At("signal")), TimeSpan.FromMinutes(1));
            signal.Cancel();
            Write("signalled", "");
        });
        watcher.Start();
        int code = Cli.Run(
            Arguments(flags, script),
            new(output, error ?? TextWriter.Synchronized(messages), false, signal.Token)
        );
        watcher.Join();
        return new(code, output.ToString(), messages.ToString());
    }

    protected static string SignalAt(int move) =>
        $"[ $n = {move} ] && {{ echo > signal; until [ -e signalled ]; do sleep 0.01; done; }}";

    protected void AssertParked(Outcome outcome)
    {
        Assert.True((bool)Result(outcome)["parked"], outcome.Error);
        Assert.Equal(Moves[^1], (double)Result(outcome)["point"][0]);
        Assert.InRange(LongestStep, 0, 2);
    }

    protected static void AssertNotParked(Outcome outcome)
    {
        Assert.False((bool)Result(outcome)["parked"]);
        Assert.Contains("is not parked", outcome.Error);
    }
}
