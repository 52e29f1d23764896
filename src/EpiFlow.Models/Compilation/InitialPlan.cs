using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Compilation;

/// <summary>An <see cref="InitialCondition"/> with its names resolved.</summary>
internal sealed class InitialPlan
{
    /// <param name="model">With its flows and filters.</param>
    public InitialPlan(CompiledModel model, Symbols symbols)
    {
        var initial = model.Definition.Initial;
        Rest = symbols.Class(initial.Rest, initial.Position);
        Values = [.. initial.Values.Select(value => (
            symbols.Class(value.Class, value.Value.Position),
            value.Cohort is { } cohort ? symbols.Cohort(cohort, value.Value.Position) : (int?)null,
            symbols.AtStart(value.Value, $"the starting number in {value.Class}")))];
        if (initial.Values.FirstOrDefault(value => value.Class == initial.Rest) is { } clash)
        {
            throw new ModelException(
                clash.Value.Position, $"'{clash.Class}' holds the rest of each cohort, so it cannot also be given. Remove one.");
        }

        if (initial.Mode is { } mode)
        {
            ModeSize = symbols.AtStart(mode.Size, "the size of the growing mode");
            ModeOver = [.. mode.Over.Select(name => symbols.Class(name, initial.Position)).Distinct()];
            if (ModeSize.Operation != Operation.Spread)
            {
                throw new ModelException(
                    mode.Size.Position, $"the mode's size, '{mode.Size.Text}', differs by cohort. Sum it with total(...).");
            }
        }

        if (initial.FromCounts is { } counts)
        {
            FromCounts = initial.Mode is null
                ? new CountsStartPlan(counts, model, symbols, given: [Rest, .. Values.Select(value => value.Class)])
                : throw new ModelException(initial.Position, "the start is set both from the counts and on the mode. Remove one.");
        }

        WalkSds = [.. symbols.WalkStates.StartSds(symbols)];
        NoGrowingMode = new(
            initial.Position,
            "the model has no growing mode to start on: an outbreak dies out. Raise transmission, or give the starting classes as values.");
        Overfull = new(
            initial.Position,
            $"the starting classes hold more than a cohort's population, which leaves '{initial.Rest}' negative. "
            + "Lower the starting numbers.");
    }

    public int Rest { get; }

    public (int Class, int? Cohort, Node Value)[] Values { get; }

    public Node? ModeSize { get; }

    public int[] ModeOver { get; } = [];

    public CountsStartPlan? FromCounts { get; }

    /// <summary>The standard deviation on day 0 of each place in the state that holds a walk with an uncertain start.</summary>
    public (int Slot, int Cohort, Node Sd)[] WalkSds { get; }

    public Fault NoGrowingMode { get; }

    public Fault Overfull { get; }
}
