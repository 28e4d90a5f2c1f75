using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Dynopt.Benchmarks;
using Dynopt.Parameters;

namespace Dynopt.Experiments;

/// <summary>Dynopt's side of one run of an external algorithm, as lines of text. The caller carries them.</summary>
internal sealed class ExternalRun
{
    // Far beyond any search, and near enough that sums and squares of errors stay finite.
    private const double FarthestCoordinate = 1e30;

    private static readonly SearchValues<char> Blanks = SearchValues.Create(" \t");

    private readonly BenchmarkEvaluator _evaluator;
    private readonly List<double> _points = [];
    private readonly List<double> _values = [];
    private readonly StringBuilder _answer = new();

    public ExternalRun(Benchmark benchmark, long seed, int run, CurveRecorder? curves)
    {
        _evaluator = new(benchmark.Start(seed, run), curves);
        JsonObject opening = new()
        {
            ["dimensions"] = _evaluator.Box.Dimensions,
            ["lower"] = _evaluator.Box.Lower,
            ["upper"] = _evaluator.Box.Upper,
            ["evaluations"] = benchmark.Schedule.Budget,
            ["seed"] = Rng.For(seed, run, RngPurpose.Algorithm).Next().Bits >> 33,
            ["changes"] = _evaluator.Changes == Changes.Informed ? "informed" : "detected",
        };
        if (_evaluator.Actuators.Start is { IsEmpty: false } start)
        {
            opening["start"] = new JsonArray([.. start.Select(x => JsonValue.Create(x))]);
        }

        Opening = opening.ToJsonString();
    }

    /// <summary>The program's first line of input.</summary>
    public string Opening { get; }

    public long Evaluations => _evaluator.Evaluations;

    public bool IsFinished => _evaluator.Halted;

    /// <summary>The points of the last batch that fitted in the budget.</summary>
    public IEnumerable<Sample> LastBatch =>
        _points.Chunk(_evaluator.Box.Dimensions).Zip(_values, (point, value) => new Sample([.. point], value));

    /// <summary>Evaluates a batch, and gives the line of its values.</summary>
    /// <exception cref="FormatException">The line is no batch. Nothing of it has been evaluated.</exception>
    public string Answer(ReadOnlySpan<char> batch)
    {
        Parse(batch);
        long before = Evaluations;
        CollectionsMarshal.SetCount(_values, _points.Count / _evaluator.Box.Dimensions);
        _evaluator.Evaluate(CollectionsMarshal.AsSpan(_points), CollectionsMarshal.AsSpan(_values));
        CollectionsMarshal.SetCount(_values, (int)(Evaluations - before));

        _answer.Clear();
        foreach (double value in _values)
        {
            _answer.Append(CultureInfo.InvariantCulture, $"{value} ");
        }

        bool changed = _evaluator.Announced;
        _evaluator.Announced = false;
        return changed ? _answer.Append("changed").ToString() : _answer.ToString(0, _answer.Length - 1);
    }

    /// <summary>Whether a line has the form of a batch.</summary>
    public bool IsBatch(string line) =>
        line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [_, ..] words
        && words.Length % _evaluator.Box.Dimensions == 0
        && words.All(word => Text.ToNumber(word) is not null);

    public BenchmarkObjective Close() => _evaluator.Close();

    private static double Coordinate(ReadOnlySpan<char> word)
    {
        if (!double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double x))
        {
            throw new FormatException(
                $"{Text.Quote(word.ToString())} is not a number. Print only numbers with spaces between them, and messages on stderr."
            );
        }

        return Math.Abs(x) <= FarthestCoordinate
            ? x
            : throw new FormatException(
                $"{Text.Quote(word.ToString())} is no coordinate: each must be finite, and within ±1e30."
            );
    }

    private void Parse(ReadOnlySpan<char> batch)
    {
        _points.Clear();
        foreach (Range word in batch.SplitAny(Blanks))
        {
            if (!batch[word].IsEmpty)
            {
                _points.Add(Coordinate(batch[word]));
            }
        }

        if (_points.Count == 0 || _points.Count % _evaluator.Box.Dimensions != 0)
        {
            throw new FormatException(
                $"A batch is one or more points of {Text.Of(_evaluator.Box.Dimensions)} numbers each, and this line has {Text.Of(_points.Count)}."
            );
        }
    }
}
