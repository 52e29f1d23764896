using EpiFlow.Models;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Tests.Stages;

public sealed class ModelReaderTests
{
    private const string Model = """
        model:
          classes: [S, I, R]
          parameters:
            days: 4
            beta: {prior: lognormal, mean: [0.1, 0.2], sd: mean / 2, bounds: [mean / 10, inf], label: Susceptibility}
            gamma: 1 / days
            I0: {prior: uniform, bounds: [0, N / 100], per: cohort}
          contacts:
            home: {matrix: home}
            work: {matrix: home, scale: 2, activity: 1 + mobility_workplaces}
          transitions:
            - {from: S, to: I, infection: {susceptibility: beta, by: [I]}}
            - {from: I, to: R, rate: gamma}
            - {from: R, rate: 0.001}
            - {to: S, rate: 0.002, per: [S, R]}
          initial:
            rest: S
            values:
              I: I0
              R[old]: 5
        """;

    private static readonly Dictionary<string, InputSeries> Inputs = new()
    {
        ["mobility_workplaces"] = new(0, [0, -0.4]),
        ["mobility_parks"] = new(0, [0, 0.1]),
    };

    private static readonly ObserveResult Data = new(
        new(
            [new("young", 3000), new("old", 1000)],
            new Dictionary<string, double[][]> { ["home"] = [[2, 1], [3, 1]] },
            [],
            new Dictionary<string, double[]> { ["deaths_at_start"] = [0, 1] },
            Inputs),
        default,
        default,
        [])
    { Inputs = Inputs };

    [Fact]
    public void A_prior_is_worked_out_for_each_cohort()
    {
        var parameters = Read().Parameters;
        Assert.Equal(["beta[young]", "beta[old]", "I0[young]", "I0[old]"], parameters.Select(parameter => parameter.Name));
        var beta = parameters[1].Prior;
        Assert.Equal((0.2, 0.1, double.PositiveInfinity, "Susceptibility"), (beta.Mean, beta.Sd, beta.Upper, parameters[1].Label));
        Assert.Equal(0.02, beta.Lower, 1e-15);
        Assert.Equal([30, 10], parameters.Skip(2).Select(parameter => parameter.Prior.Upper));
    }

    [Fact]
    public void Every_kind_of_transition_and_starting_value_is_read()
    {
        var model = Read().Definition;
        Assert.Equal("1", Assert.IsType<Infection>(model.Transitions[0]).Infectiousness["I"].Text);
        Assert.Equal(["R", null], model.Transitions.OfType<Progression>().Select(progression => progression.To));
        Assert.Equal(["S", "R"], Assert.IsType<Inflow>(model.Transitions[3]).Per);
        Assert.Equal([("I", null), ("R", "old")], model.Initial.Values.Select(value => (value.Class, value.Cohort)));
        Assert.Equal([("home", "1"), ("work", "2")], model.Contacts.Select(setting => (setting.Name, setting.Scale.Text)));
        Assert.Equal([0.25], model.Constants["gamma"]);
    }

    [Fact]
    public void Data_that_no_formula_names_stay_out_of_the_model()
    {
        var model = Read().Definition;
        Assert.Equal(["mobility_workplaces"], model.Inputs.Keys);
        Assert.DoesNotContain("deaths_at_start", model.Constants.Keys);
    }

    [Fact]
    public void A_fixed_parameter_that_a_variant_infers_keeps_its_place() => Assert.Equal(
        ["beta", "gamma", "I0"],
        Read("variants.free.parameters.gamma={prior: normal, mean: 0.25, sd: 0.1}").Definition.Parameters.Select(each => each.Name));

    [Theory]
    [InlineData("model.transitions.2.to=Rr", "there is no class 'Rr'. Did you mean 'R'?")]
    [InlineData("model.transitions.2.rate=gama", "nothing is named 'gama'. Did you mean 'gamma'?")]
    [InlineData("model.transitions.2.rate=null", "'model.transitions.2.rate' is missing")]
    [InlineData("model.transitions.2.per=[S]", "only an inflow")]
    [InlineData("model.transitions.1.rate=1", "either a rate or an infection")]
    [InlineData("model.contacts.work.activity=mobility_workplace", "Did you mean 'mobility_workplaces'?")]
    [InlineData("model.contacts.work.matrix=hom", "there is no matrix 'hom'")]
    [InlineData("model.parameters.gama=0.3", "nothing in the model uses 'gama'. Did you mean 'gamma'?")]
    [InlineData("variants.v.parameters.gama=0.3", "nothing in the model uses 'gama'")]
    [InlineData("model.parameters.beta.mean=[1, 2, 3]", "each of the 2 cohorts, but found 3")]
    [InlineData("model.parameters.beta.sd=-1", "a positive sd")]
    [InlineData("model.parameters.beta.prior=lognormel", "Did you mean 'log-normal'?")]
    [InlineData("model.parameters.beta.bounds=[1]", "two values")]
    [InlineData("model.formulas.gamma=1", "'gamma' is already defined at p.yaml:6")]
    [InlineData("model.initial.values.R[olde]=1", "there is no cohort 'olde'")]
    [InlineData("model.classes=[S, I, R, I]", "listed twice")]
    [InlineData("variants.average={}", "cannot name a variant")]
    [InlineData("variants={a/b: {}}", "cannot name a variant")]
    [InlineData("variants={a: {}, A: {}}", "only in letter case")]
    [InlineData("variants.v.parameter={}", "Did you mean 'parameters'?")]
    public void A_mistake_is_named_with_its_remedy(string assignment, string message)
    {
        var error = Assert.ThrowsAny<Exception>(() => Read(assignment));
        Assert.True(error is PipelineException or ModelException, error.ToString());
        Assert.Contains(message, error.Message);
    }

    private static VariantModel Read(params string[] assignments)
    {
        var root = assignments.Aggregate(SettingsFile.Parse(Model, "p.yaml"), SettingEdits.Assign);
        return ModelReader.Read(Variant.ReadAll(root["model"], root["variants"])[0], Data);
    }
}
