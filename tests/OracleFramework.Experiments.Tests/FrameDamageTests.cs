using OracleFramework.Designs;

namespace OracleFramework.Experiments.Tests;

public sealed class FrameDamageTests : StoreTest
{
    public FrameDamageTests()
    {
        var subjects = new Subjects(1000);
        using var experiment = Create(subjects.OnFrame(new DesignOptions { BatchSizes = [100, 100] }));
        subjects.Record(experiment, experiment.Enrol().Assignments);
    }

    [Theory]
    [InlineData("UPDATE frame SET ids = CAST(replace(CAST(ids AS TEXT), 'u', 'v') AS BLOB)", "is damaged")]
    [InlineData("UPDATE frame SET x1 = zeroblob(length(x1))", "checksum of 'frame'")]
    [InlineData("UPDATE frame SET x2 = substr(x2, 5)", "wrong length")]
    [InlineData("DELETE FROM frame", "checksum of 'frame'")]
    [InlineData("UPDATE categories SET label = 'west' WHERE number = 1", "checksum of 'categories'")]
    [InlineData("UPDATE categories SET covariate = 9", "belongs to no covariate")]
    [InlineData("UPDATE draws SET enrolment = p1", "checksum of 'draws'")]
    [InlineData("DELETE FROM draws; UPDATE totals SET length = 0, checksum = 0 WHERE name = 'draws'", "not those that were drawn")]
    [InlineData("UPDATE units SET arm = 2 WHERE number = 2", "a unit is in no arm")]
    [InlineData("DROP TABLE draws", "is damaged")]
    [InlineData("PRAGMA user_version = 2", "not those of its format version")]
    public void An_edited_store_is_refused(string edit, string message)
    {
        Sql(StorePath, edit);
        Refuses(message, () => Open());
    }

    [Fact]
    public void A_flipped_bit_anywhere_is_refused_or_changes_no_answer()
    {
        var (sound, expected, random, refused) = (File.ReadAllBytes(StorePath), Answers(), new Random(6), 0);
        for (var trial = 0; trial < 200; trial++)
        {
            var bytes = sound.ToArray();
            bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(StorePath, bytes);
            try
            {
                Assert.Equal(expected, Answers());
            }
            catch (InputException)
            {
                refused++;
            }
        }

        // The others fell in unused parts of pages.
        Assert.InRange(refused, 50, 199);
    }

    private string Answers()
    {
        using var experiment = Open();
        var data = experiment.Export();
        var (trial, region) = (data.Trial, data.Trial.Covariates!["region"]);
        return string.Join<object>(
            ' ',
            [
                .. data.Ids,
                .. data.Assignments,
                .. trial.Enrolment.Span,
                .. trial.Propensities.Span,
                .. trial.Groups.Span,
                .. trial.Outcomes.Span,
                .. trial.Covariates["x"].Numbers.Span,
                .. region.Codes.Span,
                .. region.Labels,
            ]
        );
    }
}
