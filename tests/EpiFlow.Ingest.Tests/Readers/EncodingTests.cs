using System.Text;

namespace EpiFlow.Ingest.Tests.Readers;

public sealed class EncodingTests
{
    [Theory]
    [InlineData(10000, "Männer")]
    [InlineData(10000, "Genève")]
    [InlineData(10000, "ward 0–4")]
    [InlineData(10000, "ward ≥65")]
    [InlineData(850, "Männer")]
    [InlineData(437, "ward ≥65")]
    [InlineData(1250, "Małopolskie")]
    [InlineData(1251, "Север")]
    [InlineData(1253, "Αττική")]
    [InlineData(932, "東京都")]
    [InlineData(936, "北京")]
    public void Text_in_another_code_page_gets_a_warning_that_says_where(int codePage, string cohort) => Assert.Contains(
        "line 2, column 2", Assert.Single(Garbled(Encode(codePage, Table(cohort)))), StringComparison.Ordinal);

    [Theory]
    [InlineData("Île-de-France")]
    [InlineData("Côte-d’Or")]
    [InlineData("Größe ÖSTERREICH")]
    [InlineData("São João – região")]
    [InlineData("Päijät-Häme")]
    [InlineData("1ère région² © «créée»")]
    public void Western_text_in_Windows_1252_keeps_its_letters_with_no_warning(string cohort)
    {
        var table = Reading.Bytes(Encode(1252, Table(cohort)), SourceKind.Counts);

        Assert.Empty(table.Warnings);
        Assert.Contains(cohort.Replace('–', '-'), table.Rows(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\uFEFF")]
    public void A_line_in_a_code_page_added_to_UTF_8_gets_a_warning(string mark) =>
        Assert.Single(Garbled([.. Encoding.UTF8.GetBytes(mark + Table("Zürich")), .. Encode(1252, "2020-04-03,Genève,2\n")]));

    [Theory]
    [InlineData("Deaths", "date,age,deaths\n2020-04-03,0–4,1\n2020-04-03,5+,2\n")]
    [InlineData("Contacts", "âge–0,0–4,5+\n0–4,1,2\n")]
    [InlineData("Mobility", "country_region,date,parks\nSuède,2020-02-15,1\nNorvège,2020-02-15,2\n")]
    public void An_error_in_a_garbled_file_names_the_code_page_too(string kind, string text)
    {
        var error = Assert.Throws<InputException>(() => Reading.Bytes(Encode(10000, text), Enum.Parse<SourceKind>(kind)));

        Assert.Contains("another code page", error.Message, StringComparison.Ordinal);
    }

    private static string Table(string cohort) => $"date,cohort,value\n2020-04-03,{cohort},1\n";

    private static byte[] Encode(int codePage, string text) => CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text);

    private static IEnumerable<string> Garbled(byte[] bytes) =>
        Reading.Bytes(bytes, SourceKind.Counts).Warnings.Where(warning => warning.Contains("looks garbled", StringComparison.Ordinal));
}
