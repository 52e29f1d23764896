namespace EpiFlow.Models.Expressions;

/// <summary>A parsed expression, before its names mean anything.</summary>
internal abstract record Syntax;

internal sealed record NumberSyntax(double Value) : Syntax;

/// <summary>A name, or one cohort's value of it: <c>beta[75+]</c>.</summary>
internal sealed record NameSyntax(string Name, string? Cohort) : Syntax;

/// <summary>A function call. The operators are functions named <c>+ - * / ^</c>.</summary>
internal sealed record CallSyntax(string Function, IReadOnlyList<Syntax> Arguments) : Syntax;
