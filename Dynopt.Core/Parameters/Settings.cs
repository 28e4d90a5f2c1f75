using Dynopt.Parameters;
using LanguageExt;

namespace Dynopt;

/// <summary>A valid value for each parameter of an algorithm or a benchmark.</summary>
/// <example>
/// <code>
/// Settings settings = Catalog.Algorithm("hmso").With("child_size", 5).Settings;
/// Console.WriteLine(settings["child_size"]); // 5
/// </code>
/// </example>
public sealed class Settings
{
    private readonly string _owner;
    private readonly Dictionary<string, int> _places;
    private readonly ImmutableArray<string> _values;

    private readonly record struct Released(int Revision, ImmutableArray<(string Name, string Value)> Defaults);

    internal Settings(string owner, int revision, IEnumerable<Parameter> parameters)
    {
        (_owner, Revision) = (owner, revision);
        Parameters = [.. parameters];
        _values = [.. Parameters.Select(parameter => parameter.Default)];
        _places = [];
        foreach (Parameter parameter in Parameters)
        {
            if (!_places.TryAdd(Names.Key(parameter.Name), _places.Count))
            {
                throw new DynoptException($"{owner} declares the parameter {parameter.Name} twice.");
            }
        }
    }

    private Settings(Settings source, ImmutableArray<string> values)
    {
        (_owner, Parameters, _places, _values) = (source._owner, source.Parameters, source._places, values);
        (Revision, Earlier) = (source.Revision, source.Earlier);
    }

    /// <summary>The declarations.</summary>
    public ImmutableArray<Parameter> Parameters { get; }

    /// <summary>The owner's revision, for behaviour that differs between revisions and has no parameter.</summary>
    internal int Revision { get; private init; }

    /// <summary>Every name with its value, in the order of declaration.</summary>
    internal IEnumerable<(string Name, string Value)> All => Parameters.Select((p, i) => (p.Name, _values[i]));

    /// <summary>Those that depart from their default.</summary>
    internal IEnumerable<(string Name, string Value)> Changed =>
        All.Where((pair, i) => pair.Value != Parameters[i].Default);

    private ImmutableArray<Released> Earlier { get; init; } = [];

    /// <summary>The value of the named parameter, as users would type it.</summary>
    public string this[string name] =>
        _values[IndexOf(name) is >= 0 and int i ? i : throw new DynoptException(Unknown(name))];

    /// <summary>The value of a number.</summary>
    public double Number(Parameter parameter) =>
        NumberOrWord(parameter) ?? throw new DynoptException($"{parameter.Name} is not a number.");

    /// <summary>The value of a whole number.</summary>
    public int Whole(Parameter parameter) => (int)Number(parameter);

    /// <summary>The value of a choice.</summary>
    public string Choice(Parameter parameter) => this[parameter.Name];

    /// <summary>The value of a switch.</summary>
    public bool Flag(Parameter parameter) => this[parameter.Name] == "true";

    /// <summary>The number, or null where the parameter holds its word.</summary>
    internal double? NumberOrWord(Parameter parameter) => Text.ToNumber(this[parameter.Name]);

    internal bool Has(string name) => IndexOf(name) >= 0;

    internal Either<string, Settings> With(string name, string value) =>
        IndexOf(name) is >= 0 and int i
            ? Parameters[i].Parse(value).Map(parsed => new Settings(this, _values.SetItem(i, parsed)))
            : Either<string, Settings>.Left(Unknown(name));

    /// <summary>The same parameters under another name, with other defaults.</summary>
    internal Settings Preset(string owner, IEnumerable<(string Name, string Value)> defaults)
    {
        Settings preset = defaults.Aggregate(this, (settings, pair) => settings.With(pair.Name, pair.Value).OrThrow());
        return new(owner, Revision, Parameters.Select((parameter, i) => parameter with { Default = preset._values[i] }))
        {
            Earlier = Earlier,
        };
    }

    internal Settings Keeping(int revision, IEnumerable<(string Name, string Value)> defaults) =>
        new(this, _values) { Earlier = Earlier.Add(new(revision, [.. defaults])) };

    internal Settings? AtRevision(int revision) =>
        revision == Revision
            ? this
            : Earlier
                .Where(released => released.Revision == revision)
                .Select(released => Preset(_owner, released.Defaults))
                .Select(preset => new Settings(preset, preset._values) { Revision = revision })
                .FirstOrDefault();

    private int IndexOf(string name) => _places.GetValueOrDefault(Names.Key(name), -1);

    private string Unknown(string name) =>
        $"{_owner} has no parameter {Text.Quote(name)}.{Names.Hint(name, Parameters.Select(p => p.Name))}";
}
