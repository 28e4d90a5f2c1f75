namespace Dynopt.Properties.Support;

/// <summary>This assembly as a program: an objective for the tests, and the writer of generated files.</summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        switch (args)
        {
            case ["objective", .. var rest]:
                return FakeObjective.Serve(rest);
            case ["update"]:
                Generated.Update();
                return 0;
            case ["release"]:
                Generated.AddCheckpoints();
                return 0;
            default:
                Console.Error.WriteLine(
                    "`update` rewrites the golden digests and the manual's parameter tables. `release` adds missing checkpoints."
                );
                return 2;
        }
    }
}
