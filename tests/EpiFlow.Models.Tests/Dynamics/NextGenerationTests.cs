using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;

namespace EpiFlow.Models.Tests.Dynamics;

/// <summary>An SIRD model with R0 = 2, in which people stay infectious for four days.</summary>
public sealed class NextGenerationTests
{
    private static readonly ModelDefinition Sird = new()
    {
        Cohorts = [new Cohort("all", 1e6)],
        Classes = ["S", "I", "R", "D", "P"],
        Transitions = [new Infection("S", "I", 0.5, Example.By("I")), new Progression("I", "R", 0.2), new Progression("I", "D", 0.05)],
        Initial = new("S") { Values = [new("I", null, 100), new("D", null, 1000)] },
    };

    private static readonly Infection Shielding = new("S", "P", 2, new Dictionary<string, Formula> { ["D"] = 10 });

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    public void People_who_shield_as_deaths_mount_are_not_infections(int stop)
    {
        var path = Solve(Sird with { Transitions = [.. Sird.Transitions, Shielding, new Progression("P", "D", 1e-5)] });
        var transmission = 0.5 * path.StateAt(stop)[0] / 1e6;
        var (reproduction, growth) = new NextGeneration(path).At(stop);
        Assert.Equal(transmission / 0.25, reproduction, 1e-6);
        Assert.Equal(transmission - 0.25, growth, 1e-5);
    }

    [Fact]
    public void Cases_who_isolate_as_deaths_mount_leave_sooner()
    {
        var path = Solve(Sird with { Transitions = [.. Sird.Transitions, Shielding with { From = "I" }] });
        Assert.Equal(0.5 * 0.9989 / (0.25 + (2 * 10 * 1e-3)), new NextGeneration(path).At(-1).Reproduction, 1e-6);
    }

    [Fact]
    public void With_nothing_passed_on_an_outbreak_fades_as_its_cases_recover()
    {
        var path = Solve(Sird with { Transitions = [new Infection("S", "I", "0 * t", Example.By("I")), .. Sird.Transitions.Skip(1)] });
        Assert.Equal((0, -0.25), new NextGeneration(path).At(-1));
    }

    [Fact]
    public void Where_people_stay_infectious_for_ever_there_is_no_answer()
    {
        var (reproduction, growth) = new NextGeneration(Solve(Sird with { Transitions = [Sird.Transitions[0]] })).At(-1);
        Assert.True(double.IsNaN(reproduction) && double.IsNaN(growth));
    }

    [Fact]
    public void Where_cohorts_do_not_mix_the_overall_number_is_that_of_those_with_the_cases()
    {
        var model = Sird with
        {
            Cohorts = [new Cohort("city", 1e7), new Cohort("island", 1e5)],
            Contacts = [new ContactSetting("all", [[0.4, 0], [0, 1.5]])],
            Initial = new("S") { Values = [new("I", "city", 1e4), new("I", "island", 0.001)] },
        };
        var generation = new NextGeneration(Solve(model));
        Assert.Equal(3, generation.At(-1).Reproduction, 1e-3);
        Assert.Equal(0.8, generation.OverallAt(-1), 2e-3);
    }

    [Fact]
    public void Cases_who_travel_infect_where_they_go()
    {
        // A case leaves the first place at 0.25 a day by each way, so it spends 2 days there and on average 2 in the second.
        var model = Sird with
        {
            Cohorts = [new Cohort("first", 1e9), new Cohort("second", 1e9)],
            Contacts = [new ContactSetting("all", [[1, 3], [0, 0]])],
            Transitions = [.. Sird.Transitions, new Migration("I", "I", 0.25, [[0, 1], [0, 0]])],
        };
        var (reproduction, growth) = new NextGeneration(Solve(model)).At(-1);
        Assert.Equal(0.5 * ((2 * 1) + (2 * 3)), reproduction, 1e-4);

        // The larger eigenvalue of [[0, 1.5], [0.25, -0.25]].
        Assert.Equal(0.5, growth, 1e-4);
    }

    [Fact]
    public void The_basic_reproduction_number_takes_everyone_to_be_susceptible()
    {
        var generation = new NextGeneration(Solve(Sird with { Initial = new("S") { Values = [new("R", null, 5e5)] } }));
        Assert.Equal(2, generation.Basic(susceptibleClass: 0), 1e-6);
        Assert.Equal(1, generation.At(-1).Reproduction, 1e-6);
    }

    private static MeanPath Solve(ModelDefinition model)
    {
        var path = new MeanPath(new CompiledModel(model, []), new MeanPathOptions(LastDay: 40, 0.1, Substeps: 1));
        Assert.Null(path.Solve([]));
        return path;
    }
}
