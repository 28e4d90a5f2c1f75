using System.Reflection;
using System.Runtime.Loader;

namespace Dynopt.Shell.Input;

/// <summary>
/// A user's library. Its public static properties of type Algorithm or Benchmark, which an F# module's values are, join
/// the built-in ones.
/// </summary>
internal static class Plugin
{
    // A newer F# compiler asks for a newer FSharp.Core, but the plugin must share Dynopt's to pass it functions.
    static Plugin() =>
        AssemblyLoadContext.Default.Resolving += (_, wanted) =>
            wanted.Name == "FSharp.Core" ? typeof(Microsoft.FSharp.Core.Unit).Assembly : null;

    public static Registry Extend(Registry registry, string path)
    {
        object[] found = Definitions(path);
        if (found.Length == 0)
        {
            throw new DynoptException(
                $"The plugin {path} has no public static Algorithm or Benchmark property. In F#, that is a value in a module of a library, not of a program."
            );
        }

        Registry extended = new(
            [.. registry.Algorithms, .. found.OfType<Algorithm>()],
            [.. registry.Benchmarks, .. found.OfType<Benchmark>()]
        );
        string? twice = extended
            .Algorithms.Select(a => a.Id)
            .Concat(extended.Benchmarks.Select(b => b.Id))
            .GroupBy(Names.Key)
            .FirstOrDefault(ids => ids.Count() > 1)
            ?.First();
        return twice is null
            ? extended
            : throw new DynoptException($"The plugin {path} defines {Text.Quote(twice)}, which exists already.");
    }

    private static object[] Definitions(string path)
    {
        try
        {
            return
            [
                .. Assembly
                    .LoadFrom(Path.GetFullPath(path))
                    .GetExportedTypes()
                    .Where(type => !type.ContainsGenericParameters)
                    .SelectMany(type => type.GetProperties(BindingFlags.Public | BindingFlags.Static))
                    .Where(property =>
                        property.PropertyType == typeof(Algorithm) || property.PropertyType == typeof(Benchmark)
                    )
                    .Select(property => property.GetValue(null))
                    .OfType<object>()
                    .Distinct(),
            ];
        }
        catch (Exception problem)
            when (problem
                    is IOException
                        or BadImageFormatException
                        or TargetInvocationException
                        or TypeLoadException
                        or ArgumentException
            )
        {
            throw new DynoptException($"Cannot load the plugin {path}: {problem.GetBaseException().Message.Trim()}");
        }
    }
}
