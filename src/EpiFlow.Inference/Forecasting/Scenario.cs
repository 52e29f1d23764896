using EpiFlow.Models;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;

namespace EpiFlow.Inference.Forecasting;

/// <summary>A change in activity after the window, which needs no refit because the data cannot have seen it.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Activity">The factor on activity, which may differ by cohort. Contacts change by its square.</param>
internal sealed record Scenario(string Name, Formula Activity)
{
    /// <summary>The days after the window's end on which the change begins. 0 or more.</summary>
    public double After { get; init; }

    /// <summary>The contact setting that changes; by default, all.</summary>
    public string? Setting { get; init; }

    /// <summary>What it stands for, in words.</summary>
    public string Description { get; init; } = "";

    /// <summary>Finds a mistake now, and not after the model has been fitted.</summary>
    /// <exception cref="ModelException">It names what the model lacks, or the model has no contacts to change.</exception>
    public void Check(CompiledModel model) => _ = model.Forces.Count > 0
        ? new CompiledModel(Apply(model.Definition, model.WindowEnd), [.. model.Filters.Select(filter => filter.Series)], model.WindowEnd)
        : throw new ModelException(
            Activity.Position, $"the scenario '{Name}' changes activity, but the model has no infection. Remove it.");

    /// <exception cref="ModelException">The model has no such setting.</exception>
    public ModelDefinition Apply(ModelDefinition model, double windowEnd)
    {
        var settings = model.ContactsOrRandomMixing();
        if (Setting is not null && settings.All(setting => setting.Name != Setting))
        {
            throw new ModelException(
                Activity.Position, $"unknown contact setting '{Setting}'. {Spelling.Suggest(Setting, settings.Select(s => s.Name))}");
        }

        var factor = $"(1 + (({Activity.Text}) - 1) * step(t, {((Formula)(windowEnd + After)).Text}))";
        return model with
        {
            Contacts = [.. settings.Select(setting => (Setting ?? setting.Name) == setting.Name
                ? setting with { Activity = Activity with { Text = $"({setting.Activity.Text}) * {factor}" } }
                : setting)],
        };
    }
}
