using EpiFlow.Inference.Numerics;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling.Adaptation;
using EpiFlow.Inference.Sampling.Chains;
using EpiFlow.Inference.Sampling.Reparameterisation;
using EpiFlow.Inference.Sampling.Surrogates;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling;

/// <summary>Hamiltonian chains that pool what they learn after each window of warm-up, and are independent from then on.</summary>
internal sealed class HamiltonianSampler(IPosterior posterior, PosteriorGeometry geometry) : IChainSampler
{
    /// <summary>The windows of adaptation double to at least this length, and on while the metric still moves.</summary>
    private const int FullWindow = 80;

    private const int MaxWindow = 320;
    private const double SettledChange = 2;
    private const double SettledWidth = 3;
    private const double StartSpread = 2;
    private const int MaxThinning = 50;

    public double MinDrawsPerEffective => 4.5;

    private int Dimension => posterior.Parameters.Count;

    public SamplerState Start(int chains, Execution execution)
    {
        var local = geometry.Local;
        var map = geometry.Map;
        var metric = new Metric(map, Gaussian.Standard(Dimension));
        var offset = posterior.CreateLikelihood()(posterior.Mode) - posterior.CreateSurrogate()(posterior.Mode, new double[Dimension]);
        var correction = new SurrogateCorrection(double.IsFinite(offset) ? offset : 0, Scale: 1, Coefficients: []);
        return new()
        {
            Method = SampleMethod.Hamiltonian,
            Chains = [.. Enumerable.Range(0, chains).Select(Chain)],
            Window = SamplerState.ShortWindow,
            Tuning = new Tuning(metric, correction, StepSizeAdaptation.Initial(Dimension)),
        };

        ChainState Chain(int index) => new([local.DrawStart(execution.Stream(StreamKey.Starts, 0, index), StartSpread, map)]);
    }

    public double WindowCost(SamplerState state) => state.Window;

    public SamplerState WarmUp(SamplerState state, Execution execution)
    {
        var round = new Round(state, state.Window, execution);
        var windows = round.Run((chain, random) => Explore(state, Resume(state, chain, random, execution), round));
        var tuning = state.Tuning! with { Steps = StepSizeAdaptation.Pool([.. windows.Select(window => window.Steps)]) };
        var next = state with { Chains = [.. windows.Select(window => new ChainState([window.End]))], Round = state.Round + 1 };
        var time = tuning.Steps.IntegrationTime;
        if (state.Phase == SamplerPhase.StepSizeTuning)
        {
            // Short trajectories diffuse, so it takes the square of their number to cross the posterior.
            var thinning = (int)Math.Clamp(2 / Math.Pow(time, 2), 1, MaxThinning);
            return next with { Tuning = tuning, Window = 0, Thinning = thinning };
        }

        var (metric, change, width) = state.Phase == SamplerPhase.BurnIn
            ? (tuning.Metric, 1, 1)
            : MetricAdaptation.Refine(tuning.Metric, [.. windows.SelectMany(window => window.Snapshots)]);
        var correction = tuning.Correction is null
            ? null
            : SurrogateCorrection.Fit([.. windows.SelectMany(window => window.SurrogateErrors)], metric)
                ?? tuning.Correction with { Coefficients = [] };

        // Below this integration time, finite differences of the exact density cost less than diffusing on the surrogate.
        if (correction is not null && state.Window >= FullWindow && time < Math.Sqrt(1.0 / (Dimension + 1)))
        {
            return next with { Tuning = new Tuning(metric, Correction: null, StepSizeAdaptation.Initial(Dimension)) };
        }

        var isSettled = state.Window >= FullWindow && change < SettledChange && width < SettledWidth
            && time > StepSizeAdaptation.MaxIntegrationTime / 2;
        return next with
        {
            Tuning = new Tuning(metric, correction, tuning.Steps with { Width = width }),
            Window = isSettled || state.Window >= MaxWindow ? SamplerState.ShortWindow : 2 * state.Window,
        };
    }

    public SamplerState Draw(SamplerState state, int count, Execution execution)
    {
        var round = new Round(state, count, execution);
        return state with { Chains = round.Run(Extend), Round = state.Round + 1 };

        ChainState Extend(ChainState before, RandomStream random)
        {
            var chain = Resume(state, before, random, execution);
            var accepted = 0L;
            var divergences = before.Divergences;
            var draws = new List<(double[], double)>(count);
            while (draws.Count < count)
            {
                for (var move = 0; move < state.Thinning; move++)
                {
                    var statistics = chain.Move(state.Tuning!.Steps);
                    accepted += statistics.Accepted ? 1 : 0;
                    divergences += statistics.Diverged ? 1 : 0;
                }

                draws.Add((chain.Free, chain.LogLikelihood));
                round.Step();
            }

            return before.Append(posterior.Parameters, draws, accepted) with { Walkers = [chain.Free], Divergences = divergences };
        }
    }

    private static Window Explore(SamplerState state, HamiltonianChain chain, Round round)
    {
        List<StepSizeAdaptation> history = [state.Tuning!.Steps];
        var snapshots = new List<(double[], double[])>();
        var proposals = new List<SurrogateError>();
        for (var iteration = 0; iteration < state.Window; iteration++)
        {
            var transition = chain.Move(history[^1], climbing: state.Phase == SamplerPhase.BurnIn);
            history.Add(history[^1].Adapt(transition, iteration));
            snapshots.Add(chain.Snapshot());
            if (transition.SurrogateError is { } error)
            {
                proposals.Add(error);
            }

            round.Step();
        }

        return new(chain.Free, StepSizeAdaptation.Pool(history[(history.Count / 2)..]), snapshots, proposals);
    }

    private HamiltonianChain Resume(SamplerState state, ChainState chain, RandomStream random, Execution execution) =>
        new(posterior, state.Tuning!, chain.Walkers[0], random, execution.Cancellation);

    private sealed record Window(
        double[] End, StepSizeAdaptation Steps, List<(double[], double[])> Snapshots, List<SurrogateError> SurrogateErrors);
}
