using EpiFlow.Models.Definition;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Tests.Support;

/// <summary>Adds to a <see cref="RandomExample"/> class sizes in formulas, flows between cohorts and walks as states, at random.</summary>
internal sealed class CoupledExample(ulong seed, int cohorts, LikelihoodKind likelihood)
{
    private readonly RandomStream _random = new(seed, 1);

    public Example Draw()
    {
        var plain = new RandomExample(seed, cohorts).Draw();
        var hasStates = likelihood == LikelihoodKind.Restart && Maybe();
        var infection = (Infection)plain.Model.Transitions[0];
        var walk = hasStates ? "exp(own)" : "1";
        infection = infection with
        {
            Susceptibility = $"({infection.Susceptibility.Text}) * {OneOf("1", "(I / 500 + 0.1) ^ -0.2")} * {walk}",
            Infectiousness = infection.Infectiousness.ToDictionary(
                source => source.Key, source => (Formula)$"({source.Value.Text}) * {OneOf("1", "N / (S + E + I + R)")}"),
        };
        var model = plain.Model with
        {
            Likelihood = likelihood,
            Transitions = [infection, .. plain.Model.Transitions.Skip(1), .. Transitions(hasStates)],
            Contacts = [.. plain.Model.Contacts.Select(setting => setting with
            {
                Activity = $"({setting.Activity.Text}) * {OneOf("1", "exp(-20 * D / N)", hasStates ? "exp(mood / 2)" : "1")}",
                Scale = $"({setting.Scale.Text}) / {OneOf("1", "(1 + 5 * total(I) / total(N))")}",
            })],
            Walks = plain.Model.Walks.Concat(hasStates ? Walks() : []).ToDictionary(),

            // A growing mode that other classes feed has no simple form to compare with.
            Initial = new InitialCondition("S") { Values = [new("E", null, "seed * N"), new("I", null, "seed * N"), .. Seeds(plain)] },
        };
        return (plain with { Model = model }).WithSimulatedData(seed);
    }

    private static IEnumerable<InitialValue> Seeds(Example plain) => plain.Model.Initial.Values.Where(value => value.Class == "J");

    private Dictionary<string, RandomWalk> Walks() => new()
    {
        ["mood"] = new(0.04) { State = new WalkState { RevertsIn = 9, TrendSd = 0.05, FadesIn = Perhaps("20 * level") } },
        ["own"] = new("fatal / 8") { From = 2, State = new WalkState { PerCohort = true, StartSd = 0.03, TrendSd = Perhaps(0.02) } },
        ["care"] = new(0.05) { State = new WalkState { StartSd = "gamma / 5" } },
    };

    private IEnumerable<Transition> Transitions(bool hasStates)
    {
        yield return new Progression("I", "R", OneOf("300 / (I + 2000)", "900 * fatal / (2000 + total(fatal * I + R / 9))", "0.02"));
        if (Maybe())
        {
            yield return new Inflow("S", "0.002 * (S[c0] + total(R))");
        }

        if (hasStates)
        {
            yield return new Progression("I", "D", "0.02 * exp(care + mood)");
        }

        if (Maybe())
        {
            yield return new Migration("S", "S", 0.03, Weights((i, j) => j == i + 1 ? 1 : 0));
            yield return new Migration("I", "I", OneOf("0.05", "I / (I + 5000)"), Weights((_, _) => _random.Uniform()));
        }

        if (Maybe())
        {
            yield return new Migration("E", "I", "gamma / 3", Weights((_, j) => j == 0 ? 1 : 0));
        }
    }

    private double[][] Weights(Func<int, int, double> weight) =>
        [.. Enumerable.Range(0, cohorts).Select(i => Enumerable.Range(0, cohorts).Select(j => weight(i, j)).ToArray())];

    private bool Maybe() => _random.Uniform() < 0.6;

    private Formula? Perhaps(Formula formula) => Maybe() ? formula : null;

    private string OneOf(params string[] formulas) => formulas[_random.Index(formulas.Length)];
}
