namespace EpiFlow.Models.Definition;

/// <summary>A formula that is reported with its posterior interval, and plays no part in the fit.</summary>
internal sealed record DerivedQuantity(string Name, Formula Value, string Label = "");
