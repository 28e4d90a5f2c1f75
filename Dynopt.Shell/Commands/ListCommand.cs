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
            Overview("Algorithms", Catalog.AlgorithmFamilies, registry.Algorithms);
            Overview("Problems", Catalog.BenchmarkFamilies, registry.Benchmarks);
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

    private void Overview<T>(string title, ImmutableArray<CatalogFamily<T>> families, ImmutableArray<T> all)
        where T : IConfigurable<T>
    {
        IEnumerable<string> builtIn = families.SelectMany(family => family.Members).Select(item => item.Id);
        CatalogFamily<T> added = new("From plugins", [.. all.ExceptBy(builtIn, item => item.Id)]);
        int width = families.SelectMany(family => family.Members).Max(item => item.Id.Length);
        Host.Out.WriteLine(title);
        foreach (CatalogFamily<T> family in added.Members.IsEmpty ? families : families.Add(added))
        {
            Host.Out.WriteLine($"\n  {family.Title}");
            foreach (T item in family.Members)
            {
                Host.Out.WriteLine($"    {item.Id.PadRight(width)}  {item.Summary}");
            }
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
            string setting = $"{parameter.Name} = {parameter.Default}";
            Host.Out.WriteLine($"  {setting.PadRight(32)} {parameter.Range}\n      {parameter.Description}");
        }

        Host.Out.WriteLine("\nChange one with --set NAME=VALUE.");
        return true;
    }
}
