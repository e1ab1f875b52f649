using KarmaLane.Core;

namespace KarmaLane.Files.Tests;

public class RosterFileTests
{
    [Theory]
    [InlineData("id;auction;urgency\n1;AM7;0,75", "1|||||am7|0.75")]
    [InlineData("id,auction,urgency\n1,early,7 %", "1|||||am7|0.07")]
    [InlineData("id,auction,Urgency (%)\n1,am8,1", "1|||||am8|0.01")]
    [InlineData("id,auction,Urgency (0-1)\n1,am8,1", "1|||||am8|1")]
    [InlineData("id,plates\n1,\"AB-123; ab 123, CD 45 / EF 678|12/3456\"", "1|||AB-123+CD 45+EF 678+12/3456")]
    [InlineData("id,Plate 1,Plate 2\n1,A1,B2", "1|||A1+B2")]
    [InlineData("id,Surname,First name\n1,Lee,Ann", "1|Ann Lee")]
    [InlineData("Matricule;Nom;Prénom\n1;Martin;Luc", "1|Luc Martin")]
    [InlineData("id,name,first name\n1,Ann Lee,Ann", "1|Ann Lee")]
    [InlineData("Staff no,id,E-mail,plate,tag\n9,1,a@example.org,n/a,-", "1||a@example.org")]
    public void A_row_reads_as_an_office_means_it(string csv, string expected) => Assert.Equal([expected], Saved.Roster(Saved.Text(csv)).Rows);

    [Theory]
    [InlineData(",Ann,,,,", "id", "is required")]
    [InlineData("a/b,,,,,", "id", "slash")]
    [InlineData("1.23457E+11,,,,,", "id", "rounded")]
    [InlineData("1,#REF!,,,,", "name", "formula's error")]
    [InlineData("1,A\u001bnn,,,,", "name", "control characters")]
    [InlineData("1,,ann,,,", "E-mail", "e-mail address")]
    [InlineData("1,,,???,,", "plate", "a letter or a digit")]
    [InlineData("1,,,A;B;C;D;E;F;G;H;I;J;K,,", "plate", "at most 10")]
    [InlineData("1,,,,pm5,1", "auction", "not an auction of this scheme; use an id, such as am7, am8, am9")]
    [InlineData("1,,,,late,1", "auction", "several auctions; use an id, such as am8, am9")]
    [InlineData("1,,,,,1", "auction", "is required")]
    [InlineData("1,,,,am7,", "urgency", "is required")]
    [InlineData("1,,,,am7,75", "urgency", "from 0 to 1")]
    [InlineData("1,,,,am7,NaN", "urgency", "from 0 to 1")]
    public void A_bad_row_is_listed_with_its_column_and_cause(string row, string column, string cause)
    {
        var (rows, problems, _) = Saved.Roster(Saved.Text($"id,name,E-mail,plate,auction,urgency\n{row}\ngood"));

        var problem = Assert.Single(problems);
        Assert.Equal((2, column), (problem.Row, problem.Column));
        Assert.Contains(cause, problem.Cause);
        Assert.Equal(["good"], rows);
    }

    [Fact]
    public void What_was_ignored_or_is_in_doubt_is_said() => Assert.Equal(
        [
            "The column \"Department\" was ignored.",
            "Row 2: ids are text, so \"12.0\" is another commuter than \"12\".",
            "Row 4 looks like a total, and was ignored.",
        ],
        Saved.Roster(Saved.Text("id,Department\n12.0,Roads\n13.0,Parks\nTotal,2")).Warnings);

    [Fact]
    public void Every_problem_is_counted_and_the_first_are_listed()
    {
        using var roster = RosterFile.Open(Saved.Text($"id,email\n{string.Concat(Enumerable.Repeat("1,x\n", 10_005))}"), Saved.Rules);

        Assert.Empty(roster.Rows);
        Assert.Equal((10_005, Limits.ListedProblems), (roster.ProblemCount, roster.Problems.Count));
    }
}
