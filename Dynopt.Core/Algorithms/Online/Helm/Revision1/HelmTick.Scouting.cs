using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

// Far from the operating point: for a better peak, or for a lost signal.
internal sealed partial class HelmTick
{
    private void Scout(LocalModel model)
    {
        (Lookout lookout, double[] trial) = _state.IsDark
            ? _state.Lookout.ChooseInDark(_state.Progress, step.Random)
            : _state.Lookout.Choose(model, step.Random);
        _state = _state with { Lookout = lookout };
        Go(Errand.Scout, _state.Failures.Region.Inside(trial).Seal());
    }

    private void ReadAfar(LocalModel model, double reading)
    {
        double excess = (reading - model.Standard()) / model.Noise();
        if (_state.Errand == Errand.Confirm)
        {
            Confirm(model, reading, excess > ConfirmingDeviations);
            return;
        }

        _state = _state with { Shortfall = _state.Shortfall + 0.15 * (Math.Clamp(-excess, -3, 3) - _state.Shortfall) };
        if (excess > PromisingDeviations && (_state.IsDark || !Lookout.AreNear(_here, model.Centre)))
        {
            Go(Errand.Confirm, _here);
        }
        else if (HasArrived())
        {
            EndTrial(model, reading);
        }
    }

    private void Confirm(LocalModel model, double reading, bool holds)
    {
        if (!holds)
        {
            EndTrial(model, reading);
        }
        else if (_state.Repeats + 1 < Confirmations)
        {
            _state = _state with { Repeats = _state.Repeats + 1 };
        }
        else
        {
            _state = _state with { Lookout = _state.Lookout.Leaving(model) };
            BeginSurvey(_here);
        }
    }

    private void EndTrial(LocalModel model, double reading)
    {
        _state = _state with { Lookout = _state.Lookout.Read(_here, reading, model) };
        if (_state.Credit >= (_state.IsDark ? 1 : MostCredit / 2))
        {
            Scout(model);
        }
        else
        {
            Go(Errand.Return, model.Centre);
        }
    }
}
