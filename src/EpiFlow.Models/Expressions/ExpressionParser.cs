using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Models.Definition;

namespace EpiFlow.Models.Expressions;

/// <summary>Reads arithmetic with the usual precedence; <c>^</c> binds tighter than a sign and groups to the right.</summary>
internal sealed partial class ExpressionParser
{
    public const int MaxNesting = 64;
    public const int MaxLength = 10_000;

    private readonly Formula _formula;
    private int _position;
    private int _nesting;

    private ExpressionParser(Formula formula) => _formula = formula;

    private string Text => _formula.Text;

    /// <exception cref="ModelException">The text is no expression.</exception>
    public static Syntax Parse(Formula formula)
    {
        if (formula.Text.Length > MaxLength)
        {
            throw new ModelException(
                formula.Position, $"the expression is longer than {MaxLength} characters. Split it into named formulas.");
        }

        var parser = new ExpressionParser(formula);
        var syntax = parser.Sum();
        return parser.Peek() is null ? syntax : throw parser.Expected("an operator (+ - * / ^) or the end");
    }

    /// <summary>The names that an expression uses, functions aside.</summary>
    public static IReadOnlySet<string> Names(Formula formula)
    {
        var names = new HashSet<string>();
        var pending = new Stack<Syntax>([Parse(formula)]);
        while (pending.TryPop(out var syntax))
        {
            if (syntax is NameSyntax name)
            {
                names.Add(name.Name);
            }

            foreach (var argument in (syntax as CallSyntax)?.Arguments ?? [])
            {
                pending.Push(argument);
            }
        }

        return names;
    }

    /// <summary>Whether an expression could refer to something by this name.</summary>
    public static bool IsName(string text) => NamePattern().Match(text) is { Success: true } match && match.Length == text.Length;

    [GeneratedRegex(@"\G[\p{L}_][\p{L}\p{Nd}_]*")]
    private static partial Regex NamePattern();

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    private static partial Regex NumberPattern();

    private Syntax Sum() => Chain('+', '-', Product);

    private Syntax Product() => Chain('*', '/', Signed);

    private Syntax Chain(char first, char second, Func<Syntax> operand)
    {
        var left = operand();
        while (Peek() is { } symbol && (symbol == first || symbol == second))
        {
            _position++;
            left = new CallSyntax(symbol.ToString(), [left, operand()]);
        }

        return left;
    }

    private Syntax Signed()
    {
        if (++_nesting > MaxNesting)
        {
            throw new ModelException(
                _formula.Position, $"the expression is nested more than {MaxNesting} deep. Split it into named formulas.");
        }

        var syntax = Take('-') ? new CallSyntax("-", [new NumberSyntax(0), Signed()]) : Take('+') ? Signed() : Power();
        _nesting--;
        return syntax;
    }

    private Syntax Power()
    {
        var operand = Operand();
        return Take('^') ? new CallSyntax("^", [operand, Signed()]) : operand;
    }

    private Syntax Operand()
    {
        if (Take('('))
        {
            var inner = Sum();
            return Take(')') ? inner : throw Expected("')'");
        }

        if (Take(NumberPattern()) is { } number)
        {
            return new NumberSyntax(double.Parse(number, CultureInfo.InvariantCulture));
        }

        var name = Take(NamePattern()) ?? throw Expected("a number, a name or '('");
        return Take('(') ? new CallSyntax(name, Arguments()) : new NameSyntax(name, Take('[') ? CohortName() : null);
    }

    private List<Syntax> Arguments()
    {
        var arguments = new List<Syntax> { Sum() };
        while (Take(','))
        {
            arguments.Add(Sum());
        }

        return Take(')') ? arguments : throw Expected("',' or ')'");
    }

    private string CohortName()
    {
        var start = _position;
        var end = Text.IndexOf(']', _position);
        _position = end < 0 ? Text.Length : end;
        return Take(']') ? Text[start..end].Trim() : throw Expected("']'");
    }

    private char? Peek()
    {
        while (_position < Text.Length && char.IsWhiteSpace(Text[_position]))
        {
            _position++;
        }

        // Word processors turn a hyphen into a minus sign or a dash.
        return _position == Text.Length ? null : Text[_position] is '\u2212' or '\u2013' ? '-' : Text[_position];
    }

    private bool Take(char symbol)
    {
        var found = Peek() == symbol;
        _position += found ? 1 : 0;
        return found;
    }

    private string? Take(Regex pattern)
    {
        Peek();
        var match = pattern.Match(Text, _position);
        _position += match.Length;
        return match.Success ? match.Value : null;
    }

    private ModelException Expected(string what)
    {
        var found = Peek() is { } symbol ? $"found '{symbol}' at character {_position + 1}" : "it ends";
        var hint = Peek() == ',' ? " Write decimals with a point and no thousands separators." : "";
        return new(_formula.Position, $"cannot read the expression '{Text}': expected {what}, but {found}.{hint}");
    }
}
