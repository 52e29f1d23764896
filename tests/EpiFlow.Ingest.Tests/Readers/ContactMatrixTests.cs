namespace EpiFlow.Ingest.Tests.Readers;

public sealed class ContactMatrixTests
{
    private const string Expected = "contact_0,contact_20\n1.5,2\n3,4\n";
    private const string Rows = "0-19,20+\n0-19,1.5,2\n20+,3,4\n";
    private const string Columns = "0-19,20+\n0-19,1.5,3\n20+,2,4\n";

    [Theory]
    [InlineData("age of contact \\ age of participant," + Columns)]
    [InlineData("contact age," + Columns)]
    [InlineData(",Age of respondent\n," + Columns)]
    [InlineData("Participants in columns\n," + Columns)]
    [InlineData("Rows are contacts\n," + Columns)]
    public void Participants_across_the_top_are_transposed(string text) => Assert.Equal(Expected, Read(text).Warns("transposed").Csv());

    [Theory]
    [InlineData("participant \\ contact," + Rows)]
    [InlineData("contacts," + Rows)]
    [InlineData("contact matrix by age," + Rows)]
    [InlineData(",contact.age.group\nage.group," + Rows)]
    [InlineData("Contacts per participant\n," + Rows)]
    [InlineData("Rows: participants; columns: contacts\n," + Rows)]
    public void Participants_down_the_side_stay_there(string text) => Assert.Equal(Expected, Read(text).Csv());

    [Theory]
    [InlineData(",0-19,20+,NA\n0-19,1.5,2,9\n20+,3,4,9\nNA,9,9,9\n")]
    [InlineData(",0-19,20+,Unknown\n0-19,1.5,2,9\n20+,3,4,9\n")]
    [InlineData("0-19,20+,<NA>\n0-19,1.5,2,9\n20+,3,4,9\n<NA>,9,9,9\n")]
    [InlineData("participant age,contact age,mean\n0-19,0-19,1.5\n0-19,20+,2\n0-19,NA,9\n20+,0-19,3\n20+,20+,4\n20+,NA,9\n")]
    public void A_group_of_unknown_age_is_left_out_and_the_others_keep_their_ages(string text) =>
        Assert.Equal(Expected, Read(text).Warns("unknown age").Csv());

    [Theory]
    [InlineData("part_age,cnt_age,mean\n0-19,0-19,1.5\n0-19,20+,2\n20+,0-19,3\n20+,20+,4\n")]
    [InlineData("contact.age.group,age.group,contacts\n20+,20+,4\n20+,0-19,2\n0-19,20+,3\n0-19,0-19,1.5\n")]
    [InlineData("age_from,age_to,value\n0,0,1.5\n0,20,2\n20,0,3\n20,20,4\n")]
    [InlineData("setting,from,to,value\nhome,0-19,0-19,9\nall,0-19,0-19,1.5\nall,0-19,20+,2\nall,20+,0-19,3\nall,20+,20+,4\n")]
    public void A_row_for_each_pair_of_ages_is_a_matrix(string text) => Assert.Equal(Expected, Read(text).Csv());

    private static Tables.TidyTable Read(string text) => Reading.Text(text, SourceKind.Contacts);
}
