using System.Runtime.CompilerServices;
using EpiFlow.Models.Definition;

namespace EpiFlow.Models.Expressions;

/// <summary>Gives names their meaning, and so turns formulas into nodes of a graph.</summary>
internal sealed class Scope(
    ExpressionGraph graph, IReadOnlyDictionary<string, Node> values, IReadOnlyDictionary<string, Formula> formulas,
        IReadOnlyList<string> cohorts)
{
    private readonly Dictionary<string, Node> _compiled = [];
    private readonly List<string> _underWay = [];

    /// <exception cref="ModelException">The formula is malformed, uses an unknown name, or depends on itself.</exception>
    public Node Compile(Formula formula) => Compile(ExpressionParser.Parse(formula), formula);

    private Node Compile(Syntax syntax, Formula source)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new ModelException(source.Position, "the formulas are nested too deeply. Write them with fewer levels.");
        }

        return syntax switch
        {
            NumberSyntax number => graph.Number(number.Value),
            NameSyntax { Cohort: { } cohort } name => graph.Total(Resolve(name.Name, source), CohortIndex(cohort, source), 1),
            NameSyntax name => Resolve(name.Name, source),
            _ => Call((CallSyntax)syntax, source),
        };
    }

    private Node Call(CallSyntax call, Formula source)
    {
        if (!Functions.ByName.TryGetValue(call.Function, out var function))
        {
            var suggestion = Spelling.Suggest(call.Function, Functions.ByName.Keys.Where(ExpressionParser.IsName));
            throw new ModelException(source.Position, $"unknown function '{call.Function}' in '{source.Text}'. {suggestion}");
        }

        return call.Arguments.Count == function.Arity
            ? function.Build(graph, [.. call.Arguments.Select(argument => Compile(argument, source))])
            : throw new ModelException(
                source.Position, $"'{source.Text}' gives {call.Function} {call.Arguments.Count} values. Write {function.Usage}.");
    }

    private Node Resolve(string name, Formula source)
    {
        if (values.TryGetValue(name, out var node) || _compiled.TryGetValue(name, out node))
        {
            return node;
        }

        if (!formulas.TryGetValue(name, out var formula))
        {
            return name == "pi" ? graph.Number(Math.PI) : throw new ModelException(
                source.Position, $"unknown name '{name}' in '{source.Text}'. {Spelling.Suggest(name, values.Keys.Concat(formulas.Keys))}");
        }

        if (_underWay.Contains(name))
        {
            var circle = string.Join(" -> ", _underWay.SkipWhile(other => other != name).Append(name));
            throw new ModelException(formula.Position, $"the formula '{name}' depends on itself ({circle}). Break the circle.");
        }

        _underWay.Add(name);
        _compiled[name] = Compile(formula);
        _underWay.Remove(name);
        return _compiled[name];
    }

    private int CohortIndex(string cohort, Formula source) => cohorts.ToList().IndexOf(cohort) is >= 0 and var index
        ? index
        : throw new ModelException(source.Position, $"unknown cohort '{cohort}' in '{source.Text}'. {Spelling.Suggest(cohort, cohorts)}");
}
