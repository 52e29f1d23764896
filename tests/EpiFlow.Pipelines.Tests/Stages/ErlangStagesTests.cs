using EpiFlow.Models.Compilation;
using EpiFlow.Models.Likelihood;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Pipelines.Tests.Stages;

public sealed class ErlangStagesTests : IDisposable
{
    private const string Data = """
        sources: {counts: {kind: counts, file: counts.csv}}
        cohorts: {sizes: {all: 100000}}
        window: {start: 2024-01-07, periods: 2}

        """;

    private readonly ModelFolder _short = new(Data + """
        observations:
          onsets: {source: counts, arrivals: I}
          ill: {source: counts, level: I}
          deaths: {source: counts, arrivals: D, from: I}
        model:
          classes: {S: Susceptible, I: Ill, R: null, D: null}
          stages: {I: 2}
          transitions:
            - {from: S, to: I, infection: {susceptibility: 0.4 / (1 + I / 5000), by: I}}
            - {from: I, to: R, rate: 0.15}
            - {from: I, to: D, rate: 0.05}
          initial: {rest: S, values: {I: 200}}
          reporting: {onsets: {noise: 0.1}, ill: {noise: 0.1}}
        """);

    public ErlangStagesTests() => _short.Write("counts.csv", Counts);

    private static string Counts => "date,count\n2024-01-07,200\n2024-01-14,600\n2024-01-21,900\n";

    [Fact]
    public void The_shorthand_has_the_likelihood_of_the_chain_written_out()
    {
        using var written = new ModelFolder(Data + """
            observations:
              onsets: {source: counts, arrivals: A}
              ill: {source: counts, level: [A, B]}
              deaths: {source: counts, arrivals: D, from: B}
            model:
              classes: [S, A, B, R, D]
              transitions:
                - {from: S, to: A, infection: {susceptibility: 0.4 / (1 + (A + B) / 5000), by: [A, B]}}
                - {from: A, to: B, rate: 0.4}
                - {from: B, to: R, rate: 0.3}
                - {from: B, to: D, rate: 0.1}
              initial: {rest: S, values: {A: 100, B: 100}}
              reporting: {onsets: {noise: 0.1}, ill: {noise: 0.1}}
            """);
        written.Write("counts.csv", Counts);
        Assert.Equal(1, LogLikelihood(_short) / LogLikelihood(written), 1e-9);
        Assert.Equal("Ill, stage 2", _short.Read().ClassLabels["I_2"]);
    }

    [Fact]
    public void The_time_in_the_class_is_Erlang_with_the_same_mean_and_the_same_shares_leaving_each_way()
    {
        // Arrivals at a steady rate leave a number that is the integral of the distribution function.
        const string transitions = "[{to: I, rate: 100}, {from: I, to: R, rate: 0.15}, {from: I, to: D, rate: 0.05}]";
        var dead = _short.Final("D", "model.stages.I=3", $"model.transitions={transitions}", "model.initial.values.I=0");
        var expected = 100 * 0.25 * ((14 * Gamma.CDF(3, 0.6, 14)) - (5 * Gamma.CDF(4, 0.6, 14)));
        Assert.Equal(expected, dead[0], 1e-3);
    }

    [Theory]
    [InlineData("model.stages.S=2", "the rest of the population")]
    [InlineData("model.stages.R=2", "no transition with a rate")]
    [InlineData("model.stages.Q=2", "there is no class")]
    [InlineData("model.classes=[S, I, I_1, R, D]", "already a class")]
    public void Stages_that_cannot_work_are_refused(string change, string message) =>
        Assert.Contains(message, Assert.Throws<PipelineException>(() => _short.Read(change)).Message, StringComparison.Ordinal);

    public void Dispose() => _short.Dispose();

    private static double LogLikelihood(ModelFolder folder) =>
        Likelihoods.Create(new CompiledModel(folder.Read().Definition, folder.Observe().Fitted.Series), new(0.5, 2)).LogLikelihood([]);
}
