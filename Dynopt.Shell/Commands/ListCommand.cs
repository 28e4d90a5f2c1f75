using System.CommandLine;

namespace Dynopt.Shell.Commands;

internal sealed class ListCommand : Verb
{
    private readonly Argument<string> _id;

    public ListCommand(Host host)
        : base("list", "List the algorithms and problems, or the parameters of one.", host)
    {
        _id = Positional("ALGORITHM|PROBLEM", "An id whose parameters to show.", required: false);
        AcceptPlugins();
    }

    protected override int Execute(ParseResult parsed)
    {
        Registry registry = RegistryOf(parsed);
        if (parsed.GetValue(_id) is not { } id)
        {
            Overview("Algorithms", registry.Algorithms);
            Overview("Problems", registry.Benchmarks);
            Host.Out.WriteLine("`dynopt list ID` shows the parameters of one.");
        }
        else if (!Describe(registry.Algorithms, id) && !Describe(registry.Benchmarks, id))
        {
            string hint = Names.Hint(
                id,
                registry.Algorithms.Select(a => a.Id).Concat(registry.Benchmarks.Select(b => b.Id)),
                otherwise: " `dynopt list` shows them all."
            );
            throw new DynoptException($"Unknown algorithm or problem {Text.Quote(id)}.{hint}");
        }

        return ExitCode.Success;
    }

    private void Overview<T>(string title, ImmutableArray<T> items)
        where T : IConfigurable<T>
    {
        Host.Out.WriteLine(title);
        foreach (T item in items)
        {
            Host.Out.WriteLine($"  {item.Id, -14} {item.Summary}");
        }

        Host.Out.WriteLine();
    }

    private bool Describe<T>(ImmutableArray<T> items, string id)
        where T : class, IConfigurable<T>
    {
        if (items.FirstOrDefault(item => Names.Same(item.Id, id)) is not { } found)
        {
            return false;
        }

        Host.Out.WriteLine($"{found.Id} (revision {Text.Of(found.Revision)}): {found.Summary}\n");
        foreach (Parameter parameter in found.Settings.Parameters)
        {
            Host.Out.WriteLine(
                $"  {$"{parameter.Name} = {parameter.Default}", -32} {parameter.Range}\n      {parameter.Description}"
            );
        }

        Host.Out.WriteLine("\nChange one with --set NAME=VALUE.");
        return true;
    }
}
