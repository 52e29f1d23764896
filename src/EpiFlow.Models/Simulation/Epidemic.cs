using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Simulation;

/// <summary>One simulated epidemic, and what its series would have recorded.</summary>
/// <param name="People">By whole day from 0, class and cohort.</param>
/// <param name="Series">By series, period and row.</param>
internal sealed record Epidemic(IReadOnlyList<double[][]> People, IReadOnlyList<IReadOnlyList<double[]>> Series)
{
    /// <summary>By the name of each survey, what it found on day 0 in each row.</summary>
    public IReadOnlyDictionary<string, double[]> SurveysAtStart { get; init; } = new Dictionary<string, double[]>();

    /// <summary>Simulates from the model's initial state to its window's end, or a later day. The series' values are not read.</summary>
    /// <exception cref="ModelException">The parameter values are impossible.</exception>
    public static Epidemic Simulate(
        CompiledModel model, double[] parameters, SimulationMethod method, RandomStream random, double lastDay = 0)
    {
        lastDay = Math.Max(lastDay, model.WindowEnd);
        var step = new StepChooser(model).FromRates(parameters).Step;
        var path = new MeanPath(model, new MeanPathOptions(lastDay, step, Substeps: 1));

        // The bias of a leap goes as its square, and must stay below the chance variation, which falls as the root of the population.
        var refinement = Math.Min(1, Math.Pow(1e4 / model.Definition.Cohorts.Sum(cohort => cohort.Population), 0.25));
        var simulator = Simulator.Create(model, 0, Timeline.DailyStops(model, lastDay), step * refinement, method);
        var people = new List<double[][]>();
        var series = model.Filters.Select(_ => new List<double[]>()).ToList();
        var surveys = new Dictionary<string, double[]>();
        var fault = path.Solve(parameters) ?? simulator.Run(parameters, DrawStart(), random, Record);
        return fault is null
            ? new(people, series) { SurveysAtStart = surveys }
            : throw fault.Refuse("at the parameter values to simulate");

        double[] DrawStart()
        {
            var start = new double[model.StateLength];
            path.Uncertainty.Draw(path.StateAt(-1), random, start);
            Positivity.Move(model, path.StateAt(-1), start, start);
            return start;
        }

        void Record(int stop)
        {
            if (stop < 0 || double.IsInteger(simulator.Stops[stop].Day))
            {
                people.Add([.. Enumerable.Range(0, model.Classes)
                    .Select(index => simulator.State.Slice(index * model.Width, model.Cohorts).ToArray())]);
            }

            foreach (var (index, filter) in model.Filters.Index().Where(each => stop < 0 && each.Item.Reports?.SampleSize is not null))
            {
                surveys[filter.Series.Name] = simulator.Report(index, random);
            }

            foreach (var reading in stop < 0 ? [] : simulator.Stops[stop].Readings)
            {
                series[reading.Series].Add(simulator.Report(reading.Series, random));
            }
        }
    }
}
