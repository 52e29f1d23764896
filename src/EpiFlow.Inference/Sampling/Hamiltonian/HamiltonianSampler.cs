using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>Hamiltonian chains that pool what they learn after each window of warm-up, and are independent from then on.</summary>
internal sealed class HamiltonianSampler(IPosterior posterior) : IChainSampler
{
    /// <summary>The window that draws the chains in from their starts, and the last, which tunes only the stride.</summary>
    private const int ShortWindow = 20;

    /// <summary>The windows between them double from twice the short one to at least this, and on while the metric still moves.</summary>
    private const int FullWindow = 80;

    private const int LongestWindow = 320;
    private const double SettledChange = 2;
    private const double SettledWidth = 3;
    private const double StartSpread = 2;
    private const int GreatestThinning = 50;

    public double MinDrawsPerEffective => 4.5;

    private int Dimension => posterior.Parameters.Count;

    public SamplerState Start(int chains, Execution execution)
    {
        var local = new LocalApproximation(posterior, execution);
        var metric = new Metric(new RidgeSurvey(posterior, local, execution).Straighten(), Gaussian.Standard(Dimension));
        var offset = posterior.CreateLikelihood()(posterior.Mode) - posterior.CreateSurrogate()(posterior.Mode, new double[Dimension]);
        return new()
        {
            Method = SampleMethod.Hamiltonian,
            Chains = [.. Enumerable.Range(0, chains).Select(Chain)],
            Window = ShortWindow,
            Tuning = new(metric, new(double.IsFinite(offset) ? offset : 0, 1, []), Stride.Initial(Dimension)),
        };

        ChainState Chain(int index) =>
            new([local.DrawStart(execution.Stream(StreamKey.Starts, 0, index), StartSpread, metric.Straightening)]);
    }

    public double WindowCost(SamplerState state) => state.Window;

    public SamplerState WarmUp(SamplerState state, Execution execution)
    {
        var round = new Round(state, state.Window, execution);
        var windows = round.Run((chain, random) => Explore(state, Resume(state, chain, random, execution), round));
        var tuning = state.Tuning! with { Stride = Stride.Pool([.. windows.Select(window => window.Stride)]) };
        var next = state with { Chains = [.. windows.Select(window => new ChainState([window.End]))], Round = state.Round + 1 };
        if (state.Window == ShortWindow && state.Round > 0)
        {
            // Short trajectories diffuse, so it takes the square of their number to cross the posterior.
            var thinning = (int)Math.Clamp(2 / Math.Pow(tuning.Stride.Reach, 2), 1, GreatestThinning);
            return next with { Tuning = tuning, Window = 0, Thinning = thinning };
        }

        var (metric, change, width) = state.Round == 0
            ? (tuning.Metric, 1, 1)
            : MetricAdaptation.Refine(tuning.Metric, [.. windows.SelectMany(window => window.Visits)]);
        var correction = tuning.Correction is null
            ? null
            : SurrogateCorrection.Fit([.. windows.SelectMany(window => window.Mismatches)], metric)
                ?? tuning.Correction with { Coefficients = [] };
        tuning = tuning with { Metric = metric, Correction = correction, Stride = tuning.Stride with { Width = width } };

        // Below this reach, finite differences of the exact density cost less than diffusing on the surrogate.
        if (correction is not null && state.Window >= FullWindow && tuning.Stride.Reach < Math.Sqrt(1.0 / (Dimension + 1)))
        {
            return next with { Tuning = new(metric, null, Stride.Initial(Dimension)) };
        }

        var isSettled = state.Window >= FullWindow && change < SettledChange && width < SettledWidth
            && tuning.Stride.Reach > Stride.FullReach / 2;
        return next with { Tuning = tuning, Window = isSettled || state.Window >= LongestWindow ? ShortWindow : 2 * state.Window };
    }

    public SamplerState Draw(SamplerState state, int count, Execution execution)
    {
        var round = new Round(state, count, execution);
        return state with { Chains = round.Run(Extend), Round = state.Round + 1 };

        ChainState Extend(ChainState before, RandomStream random)
        {
            var (chain, accepted) = (Resume(state, before, random, execution), 0L);
            var draws = new List<(double[], double)>(count);
            while (draws.Count < count)
            {
                for (var move = 0; move < state.Thinning; move++)
                {
                    accepted += chain.Move(state.Tuning!.Stride).Accepted ? 1 : 0;
                }

                draws.Add((chain.Free, chain.LogLikelihood));
                round.Step();
            }

            return before.Append(posterior.Parameters, draws, accepted) with { Walkers = [chain.Free] };
        }
    }

    private static Window Explore(SamplerState state, HamiltonianChain chain, Round round)
    {
        List<Stride> strides = [state.Tuning!.Stride];
        var (visits, mismatches) = (new List<(double[], double[])>(), new List<Mismatch>());
        for (var iteration = 0; iteration < state.Window; iteration++)
        {
            var transition = chain.Move(strides[^1], climbing: state.Round == 0);
            strides.Add(strides[^1].Adapt(transition, iteration));
            visits.Add(chain.Visit());
            if (transition.Mismatch is { } mismatch)
            {
                mismatches.Add(mismatch);
            }

            round.Step();
        }

        return new(chain.Free, Stride.Pool(strides[(strides.Count / 2)..]), visits, mismatches);
    }

    private HamiltonianChain Resume(SamplerState state, ChainState chain, RandomStream random, Execution execution) =>
        new(posterior, state.Tuning!, chain.Walkers[0], random, execution.Cancellation);

    private sealed record Window(double[] End, Stride Stride, List<(double[], double[])> Visits, List<Mismatch> Mismatches);
}
