using Dynopt.Numerics;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

// After a failed reading: back to good ones, and what the failure says about an edge.
internal sealed partial class HelmTick
{
    private void ReadFailure()
    {
        Failures failures = _state.Failures;
        switch (_state.Errand)
        {
            case Errand.Scout or Errand.Confirm when _state.Model is { } model:
                _state = _state with
                {
                    Failures = failures.TriesForEdge() > 1 ? failures : failures.WithEdge(_here, failures.GoodMean),
                    Lookout = _state.Lookout.Failed(_here, model.AsPeak()),
                };
                Go(Errand.Return, model.Centre);
                break;
            case Errand.Retreat or Errand.Return when !HasArrived():
                break;
            case Errand.Retreat:
                Retreat(failures with { Setbacks = failures.Setbacks + 1 });
                break;
            case Errand.Retry:
                Retreat(failures with { Tries = failures.Tries + 1, Setbacks = 0 });
                break;
            case Errand.Recheck:
                SettleInRefuge(failures);
                break;
            default:
                Retreat(failures.FailedAt(_here));
                break;
        }
    }

    private void Retreat(Failures failures)
    {
        _state = _state with { Failures = failures };
        Go(Errand.Retreat, failures.Retreat(step.Random));
    }

    private void ReadInRetreat()
    {
        Failures failures = _state.Failures;
        if (!Geometry.Within(_here.AsSpan(), failures.LastGood.AsSpan(), 1e-9))
        {
            _state = _state with { Failures = failures with { Refuge = _here } };
            Go(Errand.Recheck, failures.LastGood);
        }
        else if (failures.Setbacks > 0)
        {
            Resume(failures.WasOutage());
        }
        else if (failures.Tries < failures.TriesForEdge())
        {
            Go(Errand.Retry, failures.Failed);
        }
        else
        {
            Resume(failures.WithEdge(failures.Failed, failures.GoodMean));
        }
    }

    /// <summary>The edge has come over the last good point, so the plant stays where the retreat found good readings.</summary>
    private void SettleInRefuge(Failures failures)
    {
        ImmutableArray<double> refuge = failures.Refuge;
        _state = _state with
        {
            Failures = failures.WithEdge(_here, refuge) with { LastGood = refuge, GoodMean = refuge },
        };
        if (_state.Model is { } model && OtherPeaks.AreNear(refuge, model.Centre))
        {
            ResumeTracking(model);
            Go(Errand.Return, refuge);
        }
        else
        {
            BeginSurvey(refuge);
        }
    }

    private void Resume(Failures failures)
    {
        _state = _state with { Failures = failures };
        if (_state.Model is { } model)
        {
            ResumeTracking(model);
            return;
        }

        ImmutableArray<double> anchor = failures.Region.Inside(_state.Survey.Anchor.Draft()).Seal();
        _state = _state with { Survey = _state.Survey.Rewound() with { Anchor = anchor } };
        Go(Errand.Return, anchor);
    }
}
