using EpiFlow.Models;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;

namespace EpiFlow.Pipelines.Tests.Stages;

/// <summary>Class sizes in formulas, flows between cohorts, walks as states and the start from the counts, as a file writes them.</summary>
public sealed class CoupledModelReaderTests : IDisposable
{
    private const string Infection =
        "model.transitions=[{from: S, to: I, infection: {susceptibility: 0.3, by: I}}, {from: I, to: R, rate: 0.2}]";

    private readonly ModelFolder _folder = new("""
        sources: {cases: {kind: counts, file: cases.csv}}
        cohorts: {sizes: {young: 1000, middle: 2000, old: 4000}}
        matrices: {travel: {values: [[9, 0, 2], [0, 0, 0], [0, 0, 0]]}}
        observations: {cases: {source: cases, level: I}}
        window: {start: 2024-01-07, periods: 2}
        model:
          classes: [S, I, R]
          transitions: [{from: [S, I], to_cohort: next, rate: 0.05}]
          initial: {rest: S}
        """);

    public CoupledModelReaderTests() => _folder.Write("cases.csv", "period_end,cases\n2024-01-07,1\n2024-01-14,2\n2024-01-21,4\n");

    [Fact]
    public void Ageing_moves_each_cohort_to_the_next_and_the_last_keeps_its_people()
    {
        var stay = Math.Exp(-0.05 * 14);
        var people = _folder.Final("S");
        Assert.Equal(1000 * stay, people[0], 1e-3);
        Assert.Equal((2000 + (1000 * 0.05 * 14)) * stay, people[1], 1e-3);
        Assert.Equal(7000, people.Sum(), 1e-6);
    }

    [Fact]
    public void A_matrix_weights_the_moves_from_each_row_to_each_column()
    {
        var people = _folder.Final("S", "model.transitions.1.to_cohort={matrix: travel}");
        Assert.Equal([1000 * Math.Exp(-1.4), 2000, 5000 - (1000 * Math.Exp(-1.4))], people, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void People_can_change_class_as_they_join_a_named_cohort()
    {
        var people = _folder.Final("R", "model.transitions=[{from: S, to: R, to_cohort: middle, rate: 0.05}]");
        Assert.Equal([0, 7000 * (1 - Math.Exp(-0.7)), 0], people, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void A_class_in_a_rate_shares_a_fixed_capacity() =>
        Assert.Equal(14 * 30, _folder.Final("R", "model.transitions=[{from: S, to: R, rate: 30 / total(S)}]").Sum(), 1e-6);

    [Fact]
    public void A_walk_that_is_a_state_adds_no_parameters_selects_restart_and_is_reported()
    {
        var model = _folder.Read(
            "model.transitions.1.rate=0.05 * exp(drift)",
            "model.walks.drift={state: true, sd: 0.1, reverts_in: 60, per: cohort, trend: {sd: 0.01, fades_in: 14}, label: Drift}");
        Assert.Empty(model.Parameters);
        Assert.Equal(LikelihoodKind.Restart, model.Definition.Likelihood);
        var state = model.Definition.Walks["drift"].State!;
        Assert.Equal(("60", "0.01", "14", true), (state.RevertsIn!.Text, state.TrendSd!.Text, state.FadesIn!.Text, state.PerCohort));
        Assert.Equal(("drift", "Drift"), model.Derived.Select(quantity => (quantity.Name, quantity.Label)).Single());
    }

    [Theory]
    [InlineData("there is no cohort 'nxt'. Did you mean 'next'?", "model.transitions.1.to_cohort=nxt")]
    [InlineData("there is no matrix 'trips'", "model.transitions.1.to_cohort={matrix: trips}")]
    [InlineData("only a walk that is a state takes this", "model.walks.drift={sd: 0.1, reverts_in: 60}")]
    [InlineData("has no knots", "model.walks.drift={sd: 0.1, state: true, every: 7}")]
    [InlineData("there is no series 'deaths'", "model.initial.from_counts={series: deaths}")]
    public void A_mistake_is_refused_with_its_place(string message, string assignment)
    {
        var refusal = Assert.Throws<PipelineException>(() => _folder.Read(assignment));
        Assert.Contains(message, refusal.Message);
        Assert.StartsWith("--set", refusal.Message);
    }

    [Theory]
    [InlineData("needs fit.likelihood: restart", Infection, "fit.likelihood=path")]
    [InlineData("both from the counts and on the mode", Infection, "model.initial.mode={size: 5, over: I}")]
    [InlineData("the model has no infection")]
    public void A_start_from_the_counts_that_cannot_work_is_refused(string message, params string[] assignments)
    {
        var model = _folder.Read([.. assignments, "model.initial.from_counts=true"]).Definition;
        Assert.Contains(message, Assert.Throws<ModelException>(() => new CompiledModel(model, _folder.Observe().Fitted.Series)).Message);
    }

    public void Dispose() => _folder.Dispose();
}
