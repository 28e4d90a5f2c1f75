#:project ../../Dynopt.Core
#:package FsCheck
#:property PublishAot=false

// Tests HmSO's exclusion on generated cases.  Run: dotnet run docs/examples/exclusion.cs [FACTOR]
// With a factor above 1 it claims more than exclusion promises, and FsCheck shrinks the case that shows it.
using Dynopt;
using FsCheck;
using FsCheck.Fluent;

double factor = args is [string typed] ? double.Parse(typed, System.Globalization.CultureInfo.InvariantCulture) : 1;

Property SwarmsKeepApart(PositiveInt radius, PositiveInt peaks, int seed)
{
    var hmso = Catalog.Algorithm("hmso").With("exclusion_radius", radius.Get);
    var problem = Catalog.Benchmark("mpb").With("peaks", peaks.Get).With("environments", 1);
    var failures = Invariants.Exclusion(Run.Steps(hmso, problem, seed, run: 1), factor * radius.Get);
    return (failures.Count == 0).Label(string.Concat(failures));
}

try
{
    Check.One(Config.QuickThrowOnFailure.WithReplay(1, 1), Prop.ForAll<PositiveInt, PositiveInt, int>(SwarmsKeepApart));
    return 0;
}
catch (Exception falsified)
{
    Console.WriteLine(falsified.Message);
    return 1;
}
