using System.Globalization;

namespace Dynopt.Properties.Support;

/// <summary>A sphere around (1, 1, …) that misbehaves on request: MODE AFTER [LOG].</summary>
internal static class FakeObjective
{
    public static string[] Command(string mode = "good", int after = 0, string log = "") =>
        ["--", "dotnet", typeof(FakeObjective).Assembly.Location, "objective", mode, $"{after}", log];

    public static int Serve(string[] args)
    {
        var (mode, after, log) = (args[0], int.Parse(args[1], CultureInfo.InvariantCulture), args[2]);
        if (log != "")
        {
            File.WriteAllText(log + ".pid", $"{Environment.ProcessId}");
        }

        for (int count = 0; Console.ReadLine() is { } line; count++)
        {
            string[] fields = line.Split(' ');
            double value = -fields[(mode == "numbered" ? 1 : 0)..]
                .Select(x => double.Parse(x, CultureInfo.InvariantCulture) - 1)
                .Sum(x => x * x);
            string answer = value.ToString("R", CultureInfo.InvariantCulture);
            if (log != "")
            {
                File.AppendAllText(log, line + "\n");
            }

            switch (count >= after ? mode : "good")
            {
                case "exit":
                    return 3;
                case "crash" when value < -40:
                    return 3;
                case "stray" or "stray-hang":
                    // Slow, so that the stray line and the answer never arrive together.
                    Console.Write(count == after ? "-99\n" : "");
                    Thread.Sleep(mode == "stray" ? 30 : Timeout.Infinite);
                    break;
                case "pair" when count == after:
                    answer = "777\n" + answer;
                    break;
                case "numbered":
                    answer = $"-99\n{line}\nanswer {fields[0]} {answer}\nlogged";
                    break;
                case "crash" or "pair" or "farewell" or "total":
                    break;
                case "hang":
                    Thread.Sleep(Timeout.Infinite);
                    break;
                case "jitter":
                    Thread.Sleep(Random.Shared.Next(3));
                    break;
                case not "good":
                    answer = mode;
                    break;
            }

            Console.Write(answer + "\r\n");
        }

        Console.Write(
            mode switch
            {
                "farewell" => "bye\n",
                "total" => "12",
                _ => "",
            }
        );
        return 0;
    }
}
