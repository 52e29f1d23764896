using EpiFlow.Inference.Posteriors;
using EpiFlow.Models;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Fitting;

/// <summary>The fit stage: finds the mode from the prior alone, settles the steps of the likelihood, and measures the curvature.</summary>
internal sealed class Fitter
{
    public const string RoughModeWarning =
        "The search stopped short of a smooth mode, which may lie against impossible values. The sample and the forecast do not "
        + "depend on it; the values at the mode and a Laplace evidence do.";

    private const int Probes = 6;
    private const double ClimbTolerance = 1e-5;

    /// <summary>A climb that ends promising more than this has not reached the mode.</summary>
    private const double AcceptableShortfall = 0.05;

    private readonly CompiledModel _model;
    private readonly FitOptions _options;
    private readonly Execution _execution;
    private readonly RandomStream _random;
    private readonly StepChooser _steps;

    private Fitter(CompiledModel model, FitOptions options, Execution execution)
    {
        _model = model;
        _options = options;
        _execution = execution;
        _random = new RandomStream(execution.Seed);
        _steps = new StepChooser(model);
    }

    /// <exception cref="ModelException">The model cannot work.</exception>
    public static FitResult Fit(Problem problem, FitOptions options, Execution execution)
    {
        if (problem.Parameters.Count == 0)
        {
            throw new ModelException("", "the model has nothing to fit. Give at least one parameter a prior.");
        }

        if (!problem.Model.Filters.SelectMany(filter => filter.Series.Values).SelectMany(period => period).Any(value => value is not null))
        {
            throw new ModelException("", "the window holds no data. Move or lengthen it.");
        }

        var fitter = new Fitter(problem.Model, options, execution);
        var (mode, resolution) = fitter.FindMode();
        return fitter.Describe(mode, resolution);
    }

    private (LocalMode LocalMode, Resolution Resolution) FindMode()
    {
        _execution.Report(0, "searching from the prior");
        var search = new ModeSearch(_model, _execution with { Report = (share, doing) => _execution.Report(0.3 * share, doing) });
        var resolution = _steps.FromRates(_model.Parameters.Medians());
        var starts = search.Starts(_options.Starts, resolution, _random);
        resolution = Stable(resolution, starts[0]);
        var leads = _options.Method == FitMethod.Cmaes ? [search.Evolve(starts[0], resolution)] : search.RoughModes(starts, resolution);

        _execution.Report(0.3, "climbing to the mode");
        resolution = leads.Aggregate(resolution, (stable, lead) => Stable(stable, Values(lead)));
        var mode = leads.Select(lead => Climb(lead, resolution, 0.01)).OfType<LocalMode>().MinBy(found => found.Cost)
            ?? Climb(_model.Parameters.ToFree(starts[0]), resolution, 0.01)
            ?? throw new ModelException(
                "", "the likelihood could not be integrated from any start. Check the rates' units, which are per day.");

        _execution.Report(0.55, "choosing the steps");
        resolution = Stable(resolution, Values(mode.Free));
        var residuals = Residuals.Exact(_model, resolution);
        var probes = Enumerable.Range(0, Probes).Select(_ => TypicalPoint(mode, residuals)).Prepend(Values(mode.Free));
        resolution = _steps.Refine(resolution, [.. probes], _options.Tolerance, _execution.Cancellation);
        return (Climb(mode.Free, resolution, ClimbTolerance) ?? mode, resolution);
    }

    private FitResult Describe(LocalMode mode, Resolution resolution)
    {
        _execution.Report(0.75, "measuring the curvature");
        var map = Values(mode.Free);
        var precise = resolution with { SinglePrecision = false };
        var filters = new WorkerPool<ILikelihood>(() => Likelihoods.Create(_model, precise), _execution);
        var fisher = FisherInformation.At(map, _model.Parameters, filters, _random);
        var atMode = filters.Use(filter => filter);
        var logLikelihood = atMode.LogLikelihood(map);
        var fitted = FitCheck.Fitted(atMode);
        var error = _steps.Error(resolution, map);
        List<string> warnings = [.. FitCheck.Warnings(atMode, fitted)];
        if (mode.Shortfall > AcceptableShortfall)
        {
            warnings.Add(RoughModeWarning);
        }

        if (error > 2 * _options.Tolerance)
        {
            warnings.Add(
                FormattableString.Invariant($"The log-likelihood is integrated only to within {error:G2}, even with the shortest steps."));
        }

        return new()
        {
            Map = map,
            LogLikelihood = logLikelihood,
            LogPrior = _model.Parameters.LogPrior(map),
            ReachedMode = mode.Shortfall <= AcceptableShortfall,
            Fisher = fisher.ToRowArrays(),
            Sensitivities = [.. map.Select((value, a) => Math.Abs(value) * Math.Sqrt(fisher[a, a]))],
            Resolution = resolution,
            IntegrationError = error,
            Fitted = fitted,
            Warnings = warnings,
        };
    }

    private LocalMode? Climb(double[] free, Resolution resolution, double tolerance) =>
        new FisherScoring(_model.Parameters, new(() => Residuals.Exact(_model, resolution), _execution)).Climb(free, tolerance);

    private Resolution Stable(Resolution resolution, double[] values) =>
        resolution with { Step = Math.Min(resolution.Step, _steps.FromRates(values).Step) };

    /// <summary>
    /// A draw from the Gaussian about a mode, pulled in while it is less probable than the posterior's own draws would be.
    /// </summary>
    private double[] TypicalPoint(LocalMode mode, Residuals.Source residuals)
    {
        var normals = Vector<double>.Build.Dense(mode.Free.Length, _ => _random.Normal());
        for (var move = mode.Spread * normals; ; move *= 0.8)
        {
            var values = Values([.. mode.Free.Select((free, a) => free + move[a])]);
            if (move.InfinityNorm() < 1e-9
                || residuals(values)?.Cost - _model.Parameters.LogPrior(values) - mode.Cost <= normals * normals / 2)
            {
                return values;
            }
        }
    }

    private double[] Values(double[] free)
    {
        var values = new double[free.Length];
        _model.Parameters.ToValues(free, values);
        return values;
    }
}
