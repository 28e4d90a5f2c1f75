namespace Dynopt.Algorithms.Online.Helm.Revision1;

/// <summary>
/// Helm's constants, the same for every plant. None is in a plant's units: lengths are shares of a range, and values are
/// in deviations of the noise or relative to the curvature. docs/helm.md says how they were chosen.
/// </summary>
internal static class HelmTuning
{
    // The survey: its first radius, and the deviations by which a pair must differ from the anchor.
    public const double FirstRadius = 0.015;
    public const double ClearContrast = 4.2;

    // A pair that bends by this many deviations may have overshot a narrow peak.
    public const double OvershootingBend = 15;

    // The first model. Its curvature is at least these multiples of the survey's contrast and noise.
    public const double LeastBend = 0.3;
    public const double NoiseBend = 1.1;
    public const double PriorCurvature = 1.7;

    // Its relative variances: of H as a whole, its diagonal, its other entries, the slope and the slope's rate.
    public const double PriorWhole = 0.6;
    public const double PriorDiagonal = 0.1;
    public const double PriorCoupling = 0.23;
    public const double PriorSlope = 1.2;
    public const double PriorRateSpread = 90;

    // Its drift: the walk's variance for each unit of the survey's radius, and the rate's relative to that.
    public const double PriorWalk = 2.4e-5;
    public const double PriorRate = 1e-4;

    // Readings: the share of a loss that is not quadratic, the deviations that make an outlier, and how fast the noise
    // is learned, usually and when it is far too high.
    public const double Mismatch = 0.18;
    public const double OutlierDeviations = 3;
    public const double NoiseRate = 0.045;
    public const double QuietRate = 0.1;

    // It is at least this many times what a tick of drift loses, and at most this factor above what repeats show.
    public const double MovingNoise = 15;
    public const double NoiseCeiling = 2.2;

    // How fast each variance of the drift is learned, and for how many ticks faster.
    public const double LevelLearning = 0.1;
    public const double WalkLearning = 0.75;
    public const double RateLearning = 0.5;
    public const double WalkBalance = 0.002;
    public const double EarlyLearning = 270;

    // Their limits: the rate's relative to the walk's, and the walk's relative to the gain and to the noise.
    public const double LeastRateRatio = 1.6e-6;
    public const double MostRateRatio = 0.05;
    public const double LeastWalkShare = 0.07;
    public const double LongestMemory = 800;
    public const double MostWalkLoss = 0.2;

    // The drift's velocity fades at this rate. Its directions are learned at the next two, and get this weight.
    public const double RateDecay = 0.0045;
    public const double PathRate = 0.01;
    public const double DriftShapeRate = 0.0023;
    public const double DriftShapeWeight = 0.5;

    // Relative variances that each tick adds: to the slope, the level, and H as a whole and in shape.
    public const double SlopeFading = 8e-4;
    public const double WalkOnSlope = 2.3;
    public const double RestWhole = 7e-6;
    public const double RestShape = 3e-6;

    // Those that a move adds, once it shows by this many deviations.
    public const double MoveSlope = 0.35;
    public const double MoveWhole = 0.0023;
    public const double MoveShape = 4e-4;
    public const double MoveNoise = 0.6;

    // Moves teach H fully for this many ticks an axis after a jump, and later by this share.
    public const double SecantTicks = 25;
    public const double SecantFloor = 0.55;

    // Jumps: the slack and threshold of the cumulative sum, and what a fall or a rise then adds to the variances.
    public const double JumpSlack = 1.1;
    public const double JumpThreshold = 4.5;
    public const double JumpShare = 2.9;
    public const double RiseShare = 0.1;
    public const double JumpWhole = 0.2;
    public const double JumpRate = 7e-5;
    public const double JumpNoise = 0.005;

    // B: the deviations added to H, and how fast it may fall after a jump and later.
    public const double CurvatureMargin = 1.05;
    public const double SofteningTicks = 12;
    public const double LeastSoftening = 0.055;

    // A move's loss is at most this multiple of the dither's, and shrinks to this share while a fall is suspected.
    public const double TrustRatio = 2.6;
    public const double SuspectingShare = 0.28;

    // A move that loses this many deviations is taken back if a fall of up to this multiple of its loss follows.
    public const double LongMove = 0.5;
    public const double SteepestSurprise = 30;

    // The dither's loss: a share of the loss from ignorance, up to so many deviations. Most cycles end with a rest.
    public const double DitherShare = 1.2;
    public const double DitherCeiling = 1.5;
    public const double RestShare = 0.9;

    // What is added to learn H, in deviations: at first, while its size or shape is in doubt, and after a fall.
    public const double EarlyCuriosity = 0.65;
    public const double EarlyTicks = 8;
    public const double WholeCuriosity = 8;
    public const double ShapeCuriosity = 0.57;
    public const double CuriosityTicks = 370;
    public const double KnownEnough = 0.11;
    public const double FallenCuriosity = 3;

    // A signal: the deviations that show a peak, and the ticks an axis to wait for one after a fall and otherwise.
    public const double PeakDeviations = 2.3;
    public const double PatienceTicks = 5;
    public const double LongPatience = 4.5;

    // A model is young for this many ticks an axis.
    public const double YoungTicks = 8;

    // Scouts: the deviations that make a reading promising, confirm it so many times, and show that it is not dark.
    public const double PromisingDeviations = 3;
    public const double ConfirmingDeviations = 2;
    public const int Confirmations = 2;
    public const double ClearShortfall = 1.5;
}
