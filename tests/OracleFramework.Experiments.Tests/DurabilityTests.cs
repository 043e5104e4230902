namespace OracleFramework.Experiments.Tests;

/// <summary>Short forms of the stress studies, which throw when a promise is broken.</summary>
public sealed class DurabilityTests : StoreTest
{
    [Fact]
    public void Kills_inside_each_kind_of_call_lose_nothing() =>
        Assert.Contains("(1 in assign, 2 in record, 2 in advance, 1 in enrol; 3 with a frame, 3 with 3 arms)", new KillStudy(Folder.Root).Run(6));

    [Fact]
    public void Two_processes_never_assign_twice_or_overfill() => Assert.Contains("filled 100 places exactly", RaceStudy.Run(Folder.Root, 100));

    [Fact]
    public void A_write_that_fails_in_any_kind_of_call_loses_nothing_and_can_be_repeated()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The file-size limit needs a POSIX shell.");
        var job = new Job(StorePath, Seed);
        var failed = new HashSet<string>();
        while (failed.Count < 3)
        {
            // With no room at all the next call that grows the file fails; afterwards it gets room.
            var lines = Run(
                Child.StartWithFileLimit(new FileInfo(StorePath).Length, "child-job", StorePath, $"{job.Next}", $"{job.Calls.Count - 1}")
            );
            Assert.Contains("No earlier answer is lost", lines[^1]);
            failed.Add(job.Calls[job.Next].Kind);
            job.Audit();
            Assert.Equal([StorePath], Directory.GetFiles(Folder.Root));
            Run(Child.Start("child-job", StorePath, $"{job.Next}", $"{job.Next + (job.Calls[job.Next].Kind == "advance" ? 0 : 1)}"));
        }

        job.Finish();

        string[] Run(System.Diagnostics.Process child)
        {
            using (child)
            {
                var lines = child.RemainingLines();
                Array.ForEach(lines, job.Hear);
                return lines;
            }
        }
    }

    [Fact]
    public void An_enrolment_that_fails_to_be_written_enrols_nobody_and_can_be_repeated()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The file-size limit needs a POSIX shell.");
        var job = new Job(StorePath, Seed, hasFrame: true);
        using var child = Child.StartWithFileLimit(new FileInfo(StorePath).Length, "child-job", StorePath, "0", "0");
        Assert.StartsWith("failed with 0 assigned", child.RemainingLines()[^1]);
        job.Audit();
        job.Finish();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_audit_notices_a_lost_answer(bool hasFrame)
    {
        var job = new Job(StorePath, Seed, hasFrame);
        var empty = File.ReadAllBytes(StorePath);
        job.Finish();
        File.WriteAllBytes(StorePath, empty);
        Assert.Contains("no answer is lost", Assert.Throws<InvalidOperationException>(job.Audit).Message);
    }

    /// <summary>POSIX drops all of a process's locks on a file when it closes any descriptor of it.</summary>
    [Fact]
    public void Opening_a_second_object_does_not_release_the_first_ones_write_lock()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads /proc/locks.");
        using var experiment = Create(new ExperimentSettings { N = 100 });
        using var stat = Child.Launch("stat", "-c", ":%i ", StorePath);
        var inode = stat.RemainingLines()[0];
        bool IsLocked() => File.ReadLines("/proc/locks").Any(line => line.Contains(" WRITE ") && line.Contains(inode));
        var lockedAfterOpening = false;

        // The repeated id's row is named inside the write transaction.
        experiment.AssignAll(
            ["a", "a"],
            options: new AssignOptions
            {
                NameRow = _ =>
                {
                    Open().Dispose();
                    lockedAfterOpening = IsLocked();
                    return "";
                },
            }
        );
        Assert.Equal((true, false), (lockedAfterOpening, IsLocked()));
    }

    [Fact]
    public void Threads_sharing_one_object_get_one_answer_for_each_id_across_batches()
    {
        var subjects = new Subjects(120);
        using var experiment = Create(subjects.Settings(40, 40, 40) with { AutoAdvance = true });
        var answers = new Assignment[240];
        new RunContext { Threads = 8 }.For(answers.Length, call => answers[call] = subjects.Assign(experiment, call / 2, 1).Assignments[0]);

        Assert.Equal(experiment.Export().Assignments.OrderBy(unit => unit.Id), answers.Distinct().OrderBy(unit => unit.Id));
        Assert.Equal([40, 40, 40], experiment.Status().Batches.Select(batch => batch.Assigned));
    }
}
