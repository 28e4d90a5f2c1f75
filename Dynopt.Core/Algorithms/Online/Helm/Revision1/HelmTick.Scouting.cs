using Dynopt.Numerics;
using static Dynopt.Algorithms.Online.Helm.Revision1.HelmTuning;

namespace Dynopt.Algorithms.Online.Helm.Revision1;

// Far from the operating point: for a better peak, or for a lost signal.
internal sealed partial class HelmTick
{
    private void Scout(LocalModel model)
    {
        (OtherPeaks lookout, double[] trial) = _state.IsDark
            ? ChooseInDark(_state.Lookout, _state.Progress, step.Random)
            : _state.Lookout.Choose(model.AsPeak(), step.Random);
        _state = _state with { Lookout = lookout };
        Go(Errand.Scout, _state.Failures.Region.Inside(trial).Seal());
    }

    /// <summary>A lost peak is likelier near than far, so every scale of distance gets the same share. It may also come back.</summary>
    private static (OtherPeaks Lookout, double[] Trial) ChooseInDark(OtherPeaks lookout, Progress progress, Draws draws)
    {
        ImmutableArray<double> home =
            progress.FormerHome.IsEmpty || draws.Uniform() < 0.5 ? progress.Home : progress.FormerHome;
        double choice = draws.Uniform();
        double[] trial = OtherPeaks.Anywhere(home.Length, draws);
        if (choice < 0.6)
        {
            draws.Direction(
                trial,
                choice < 0.12 ? 0 : Math.Sqrt(home.Length) * PortableMath.Pow(0.08, draws.Uniform()) / 2
            );
            Geometry.AddScaled(trial, 1, home.AsSpan());
        }

        return (lookout with { Visiting = -1 }, trial);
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
        if (excess > PromisingDeviations && (_state.IsDark || !OtherPeaks.AreNear(_here, model.Centre)))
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
            _state = _state with { Lookout = _state.Lookout.Leaving(model.AsPeak()) };
            BeginSurvey(_here);
        }
    }

    private void EndTrial(LocalModel model, double reading)
    {
        _state = _state with { Lookout = _state.Lookout.Read(_here, reading, model.AsPeak()) };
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
