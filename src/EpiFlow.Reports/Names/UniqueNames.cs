namespace EpiFlow.Reports.Names;

/// <summary>Hands out names that differ in more than letter case, as Excel and some file systems demand, by numbering repeats.</summary>
internal sealed class UniqueNames(int maxLength, string separator)
{
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    public string Take(string wanted)
    {
        var name = SafeNames.Cut(wanted, maxLength);
        for (var repeat = 2; !_taken.Add(name); repeat++)
        {
            var suffix = FormattableString.Invariant($"{separator}{repeat}");
            name = SafeNames.Cut(wanted, maxLength - suffix.Length) + suffix;
        }

        return name;
    }
}
