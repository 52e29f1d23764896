using System.Text.RegularExpressions;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Gathers the fields that are headed by ages. Bands that repeat, as for persons, males and females, make a block each.</summary>
internal static class AgeBlocks
{
    public static List<Block> Among(List<Field> fields)
    {
        var ages = AgeHeadings.Among([.. fields.Select(field => field.Heading)]).ConvertAll(index => fields[index]);
        var rest = fields.Except(ages).Where(field => field.IsNumeric).ToList();
        var blocks = Split(ages);
        var hasOneOfEveryone = blocks.Count(block => IsOfEveryone(block.Context)) == 1;
        return blocks.ConvertAll(block => block with
        {
            Total = Beside(block, Vocabulary.Total),
            Unknown = Beside(block, Vocabulary.Unknown),
        });

        // A total belongs to a block if that is the only one under the same subheading. The total of both sexes may be on any row.
        Field? Beside(Block block, Regex heading)
        {
            var found = rest.FindAll(field => heading.IsMatch(field.Key));
            var isAlone = blocks.Count(other => other.Context == block.Context) == 1;
            var mayBeAnywhere = hasOneOfEveryone && IsOfEveryone(block.Context);
            return found.Find(field => isAlone && ContextOf(field) == block.Context)
                ?? found.Find(field => mayBeAnywhere && IsOfEveryone(ContextOf(field)));
        }
    }

    /// <summary>A block for each context, and another each time that the bands come round again within one.</summary>
    private static List<Block> Split(List<Field> ages)
    {
        var contexts = Contexts(ages);
        var repeat = ages.CountBy(AgeOf).Any(count => count.Value > 1 && count.Key.Form != AgeForm.Infant);
        var seen = new Dictionary<(string Context, string Heading), int>();
        return
        [
            .. ages.GroupBy(field => repeat ? (Context: contexts[field], Round: Round(field)) : (Context: contexts[ages[0]], Round: 0))
                .Select(bands => new Block([.. bands], IsWide: true, bands.Key.Context)),
        ];

        int Round(Field field)
        {
            var band = (contexts[field], field.Key);
            return seen[band] = seen.GetValueOrDefault(band) + 1;
        }
    }

    /// <summary>
    /// What each band stands under, with what its own heading counts. A note between two bands that follow on starts no new table.
    /// </summary>
    private static Dictionary<Field, string> Contexts(List<Field> ages)
    {
        var contexts = ages.ToDictionary(field => field, field => $"{ContextOf(field)} {Subjects.EventIn(field.Key)}".Trim());
        foreach (var (before, field) in ages.Zip(ages.Skip(1)))
        {
            var follows = AgeOf(before).Band.End == AgeOf(field).Band.From;
            var sex = Subjects.SexIn(contexts[field]);
            if (follows && (sex is null || sex == Subjects.SexIn(contexts[before])))
            {
                contexts[field] = contexts[before];
            }
        }

        return contexts;
    }

    private static string ContextOf(Field field) => Subjects.SexIn(field.Key) is { } sex ? $"{field.Context} {sex}".Trim() : field.Context;

    private static bool IsOfEveryone(string context) => Subjects.SexIn(context) is null;

    private static AgeLabel AgeOf(Field field) => AgeText.ReadOrRestore(field.Heading)!;
}
