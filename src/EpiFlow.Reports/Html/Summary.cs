using EpiFlow.Reports.Pages;

namespace EpiFlow.Reports.Html;

/// <summary>A workbook's first page, taken apart: its alerts, then questions and answers, of which the last is the verdict.</summary>
internal sealed class Summary
{
    public Summary(Page page)
    {
        Page = page;
        Alerts = [.. page.Paragraphs.TakeWhile(paragraph => paragraph.Emphasis != Emphasis.Heading)];
        List<Answer> answers = [];
        foreach (var paragraph in page.Paragraphs.Skip(Alerts.Count))
        {
            if (paragraph.Emphasis == Emphasis.Heading)
            {
                answers.Add(new Answer(paragraph.Text, []));
            }
            else
            {
                answers[^1].Paragraphs.Add(paragraph);
            }
        }

        Answers = answers[..^1];
        Verdict = answers[^1];
    }

    public Page Page { get; }

    public IReadOnlyList<Paragraph> Alerts { get; }

    /// <summary>All but the verdict. The first says what is expected.</summary>
    public IReadOnlyList<Answer> Answers { get; }

    public Answer Verdict { get; }
}

/// <param name="Paragraphs">At least one. The first is the answer in a sentence.</param>
internal sealed record Answer(string Question, List<Paragraph> Paragraphs)
{
    public string Lead => Paragraphs[0].Text;
}
