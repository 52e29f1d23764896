using System.Globalization;
using System.Text.Json.Serialization;

namespace EpiFlow.Models.Definition;

/// <summary>
/// An expression over parameters, constants, other formulas, input series, the sizes of classes, the day <c>t</c> and the cohort's
/// population <c>N</c>.
/// </summary>
/// <param name="Text">The expression as the modeller wrote it.</param>
/// <param name="Position">Where it was written, for messages. It is no part of the model, so it is not serialised.</param>
internal sealed record Formula(string Text, [property: JsonIgnore] string Position = "")
{
    public static implicit operator Formula(string text) => new(text);

    public static implicit operator Formula(double value) => new(value.ToString("R", CultureInfo.InvariantCulture));
}
