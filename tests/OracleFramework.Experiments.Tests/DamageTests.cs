using Microsoft.Data.Sqlite;

namespace OracleFramework.Experiments.Tests;

public sealed class DamageTests : StoreTest
{
    private readonly Subjects _subjects = new(400);

    public DamageTests()
    {
        using var experiment = Create(_subjects.Settings(200, 200));
        _subjects.Record(experiment, 0, 200);
        experiment.Advance();
        _subjects.Assign(experiment, 200, 50);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 4", "newer format version 4")]
    [InlineData("PRAGMA user_version = 1", "is damaged")]
    [InlineData("PRAGMA user_version = 0", "is damaged")]
    [InlineData("PRAGMA application_id = 7", "not an experiment store")]
    [InlineData("UPDATE units SET arm = 1 - arm WHERE number = 9", "checksum of 'units'")]
    [InlineData("UPDATE units SET x2 = 'west' WHERE number = 9", "checksum of 'units'")]
    [InlineData("DELETE FROM units WHERE number = 250", "checksum of 'units'")]
    [InlineData("DELETE FROM units WHERE number = 7", "rows of 'units' are missing")]
    [InlineData("UPDATE outcomes SET value = value + 1e-9 WHERE number = 3", "checksum of 'outcomes'")]
    [InlineData("UPDATE settings SET seed = seed + 1", "checksum of 'settings'")]
    [InlineData("DELETE FROM policies WHERE number = 2", "checksum of 'policies'")]
    [InlineData("DROP TABLE outcomes", "is damaged")]
    public void An_edited_or_newer_store_is_refused(string edit, string message)
    {
        Sql(StorePath, edit);
        Refuses(message, () => Open());
    }

    [Theory]
    [InlineData(0, "is empty")]
    [InlineData(50, "store")]
    [InlineData(8192, "is damaged")]
    [InlineData(-4096, "is damaged")]
    [InlineData(-1, "is damaged")]
    public void A_truncated_store_is_refused(int length, string message)
    {
        var bytes = File.ReadAllBytes(StorePath);
        File.WriteAllBytes(StorePath, bytes[..(length < 0 ? bytes.Length + length : length)]);
        Refuses(message, () => Open());
    }

    [Fact]
    public void Other_files_are_refused_and_nothing_is_created()
    {
        var text = Folder.Write("units.csv", "id,x\n1,2\n");
        Refuses("not an experiment store", () => LiveExperiment.Open(text, Registry));
        Refuses("does not exist", () => LiveExperiment.Open(Folder.PathOf("absent.db"), Registry));
        Refuses("is a folder", () => LiveExperiment.Open(Folder.Root, Registry));
    }

    [Fact]
    public void Another_programs_unfinished_log_is_not_replayed()
    {
        using (var other = new SqliteConnection($"Data Source={Folder.PathOf("other.db")};Pooling=False"))
        {
            other.Open();
            using var command = new SqliteCommand("PRAGMA journal_mode = WAL; CREATE TABLE units (a); INSERT INTO units VALUES (1)", other);
            command.ExecuteNonQuery();
            File.Copy(Folder.PathOf("other.db"), Folder.PathOf("crashed.db"));
            File.Copy(Folder.PathOf("other.db-wal"), Folder.PathOf("crashed.db-wal"));
        }

        Refuses("another program's database", () => LiveExperiment.Open(Folder.PathOf("crashed.db"), Registry));
    }

    [Fact]
    public void A_flipped_bit_anywhere_is_refused_or_changes_no_answer()
    {
        var (sound, random, refused) = (File.ReadAllBytes(StorePath), new Random(5), 0);
        var expected = Answers();
        for (var trial = 0; trial < 600; trial++)
        {
            var bytes = sound.ToArray();
            bytes[
                trial < 100 ? trial
                : trial < 200 ? random.Next(3000, 4096)
                : random.Next(bytes.Length)
            ] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(StorePath, bytes);
            try
            {
                Assert.Equal(expected, Answers());
            }
            catch (InputException)
            {
                refused++;
            }

            Assert.True(bytes.AsSpan().SequenceEqual(File.ReadAllBytes(StorePath)));
        }

        // The others fell in unused parts of pages.
        Assert.InRange(refused, 200, 599);
    }

    [Fact]
    public void An_open_experiment_notices_that_its_file_went_back_in_time()
    {
        var backup = File.ReadAllBytes(StorePath);
        using var experiment = Open();
        _subjects.Assign(experiment, 250, 10);
        using (var file = new FileStream(StorePath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            file.Write(backup);
        }

        Refuses("is damaged", () => _subjects.Assign(experiment, 260, 1));
    }

    [Fact]
    public void Reading_and_repeating_leave_the_file_untouched() =>
        LeavesUntouched(() =>
        {
            using var experiment = Open();
            experiment.Status();
            experiment.Estimate();
            experiment.Export();
            _subjects.Record(experiment, 0, 200);
        });

    private string Answers()
    {
        using var experiment = Open();
        var data = experiment.Export();
        var covariates = data.Trial.Covariates!;
        var next = experiment.Probability(new Dictionary<string, object?> { ["x"] = 0.9, ["region"] = "east" });
        return string.Join(
            ' ',
            [
                next,
                .. data.Assignments,
                .. data.Trial.Outcomes.Span,
                .. covariates["x"].Numbers.Span,
                .. covariates["region"].Codes.Span,
                .. covariates["region"].Levels,
            ]
        );
    }
}
