using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>
/// One tick of Helm, on a draft of its state: what the reading means, and which errand comes next. This part passes the
/// reading to the survey, the tracking, the scouting or the retreat.
/// </summary>
internal sealed partial class HelmTick(HelmState before, double explore, StepContext step)
{
    private const double DarkScouting = 0.75;
    private const double LargestReading = 1e290;
    private const double MostCredit = 10;
    private const int TicksBetweenNews = 20;

    private readonly UnitCube _cube = new(step);
    private readonly ImmutableArray<double> _here = new UnitCube(step).FromBox(before.Point);
    private readonly ImmutableArray<double> _point = before.Point;
    private HelmState _state = before;

    private int Dimensions => _here.Length;

    public HelmState Next(double reading, bool announced)
    {
        // A change that is announced at every tick says nothing about this one.
        bool news = announced && _state.TicksSinceAnnouncement > TicksBetweenNews;
        bool away = _state.Errand is Errand.Scout or Errand.Confirm || _state.Errand == Errand.Return && !HasArrived();
        double share = _state.IsDark ? Math.Max(DarkScouting, explore) : explore;
        _state = _state with
        {
            TicksSinceAnnouncement = announced ? 0 : _state.TicksSinceAnnouncement + 1,
            Credit = share == 0 ? 0 : Math.Min(_state.Credit + share - (away ? 1 : 0), MostCredit),
        };

        if (double.IsFinite(reading))
        {
            Read(Math.Clamp(reading, -LargestReading, LargestReading), news);
        }
        else
        {
            Coast();
            ReadFailure();
        }

        // Readings that span hundreds of orders of magnitude can overflow any model.
        if (!double.IsFinite(Geometry.Dot(_state.Target.AsSpan(), _state.Centre().AsSpan())))
        {
            _state = _state with
            {
                Progress = new() { Home = _here },
                Failures = Failures.None(_here),
                Lookout = OtherPeaks.None,
            };
            BeginSurvey(_here);
        }

        if (double.IsFinite(reading))
        {
            Recommend();
        }

        return _state with
        {
            Point = NextPoint().Seal(),
        };
    }

    private void Read(double reading, bool news)
    {
        switch (_state.Errand)
        {
            case Errand.Return or Errand.Recheck when !HasArrived():
                Coast();
                break;
            case Errand.Retreat or Errand.Recheck:
                Coast();
                ReadInRetreat();
                break;
            case Errand.Retry when HasArrived():
                Coast();
                Resume(_state.Failures.WasDropout());
                break;
            case Errand.Scout or Errand.Confirm when _state.Model is { } model:
                Coast();
                ReadAfar(model, reading);
                break;
            case var _ when _state.Model is { } model:
                _state = _state with { Failures = _state.Failures.GoodAt(_here) };
                Track(model, reading, news);
                break;
            default:
                _state = _state with { Failures = _state.Failures.GoodAt(_here) };
                ReadSurvey(reading);
                break;
        }
    }

    private void Recommend()
    {
        if ((_state.Model?.Level() ?? _state.Survey.Level()) is double level && double.IsFinite(level))
        {
            double[] point = step.Settable(_cube.ToBox(_state.Centre().AsSpan()));
            step.Recommend(point, level);
            _state = _state with { Best = new(point.Seal(), level) };
        }
    }

    private void Go(Errand errand, ImmutableArray<double> target) =>
        _state = _state with { Errand = errand, Target = target, Repeats = 0 };

    private double[] NextPoint() => step.StraightToward(_point.AsSpan(), _cube.ToBox(_state.Target.AsSpan()));

    private bool HasArrived() => Geometry.Within(NextPoint(), _point.AsSpan(), 1e-10 * step.Box.Width);

    private void BeginPair(double[] plus, double[] minus)
    {
        ImmutableArray<double> centre = _state.Centre();
        for (int j = 0; j < Dimensions; j++)
        {
            double draw = _cube.Grain(j, centre[j]) > 0 ? step.Random.Uniform() : 0;
            (plus[j], minus[j]) = (
                _cube.OnGrain(j, centre[j], plus[j], draw),
                _cube.OnGrain(j, centre[j], minus[j], draw)
            );
        }

        _state = _state with { Mirror = minus.Seal() };
        Go(Errand.Plus, Beside(plus));
    }

    private void EndPair() => Go(Errand.Minus, Beside(_state.Mirror.Draft()));

    private ImmutableArray<double> Beside(double[] offset)
    {
        Geometry.AddScaled(offset, 1, _state.Centre().AsSpan());
        return _state.Failures.Region.Inside(offset).Seal();
    }
}
