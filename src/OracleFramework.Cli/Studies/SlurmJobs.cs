using System.ComponentModel;
using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Studies;

namespace OracleFramework.Cli.Studies;

/// <summary>Submits a study as a job array of its unfinished shards, and a merge that waits for them.</summary>
internal sealed class SlurmJobs(Invocation run, Study study)
{
    private const string ShardScriptName = "shard.sh";
    private const string MergeScriptName = "merge.sh";
    private const string Unsubmitted = "JOB";
    private static readonly string[] ResultNames = ["result.json", "result.txt"];
    private readonly int _count = run.Settings.Get(ScaleSettings.Slurm);
    private readonly string _folder = Path.GetFullPath(run.Settings.Get(ScaleSettings.WorkDir));
    private readonly IReadOnlyList<string> _options = run.Settings.Find(ScaleSettings.Sbatch) ?? [];
    private readonly bool _isDryRun = run.Settings.IsOn(ScaleSettings.DryRun);
    private readonly List<string> _commands = [];

    public Outcome Submit()
    {
        Check();
        var shards = new ShardFolder(_folder, study, _count);
        int[] missing = [.. Enumerable.Range(1, _count).Except(shards.Finished(run.Terminal.Note).Keys)];
        var scripts = new Dictionary<string, string> { [ShardScriptName] = ShardScript(), [MergeScriptName] = MergeScript() };
        if (!_isDryRun)
        {
            shards.Create();

            // An earlier submission's result must not pass for this one's.
            Array.ForEach(File.Exists(PathOf(MergeScriptName)) ? ResultNames : [], name => File.Delete(PathOf(name)));
            foreach (var (name, text) in scripts)
            {
                AtomicFile.WriteText(PathOf(name), text);
            }
        }

        var arrayJob =
            missing.Length == 0
                ? null
                : Sbatch(ShardScriptName, "%a.log", $"--array={(missing.Length == _count ? $"1-{_count}" : Figures.List(missing))}");

        // With afterok, a failed shard would leave the merge queued for ever; this way its log names the shard.
        var mergeJob = Sbatch(MergeScriptName, "merge.log", arrayJob is null ? [] : [$"--dependency=afterany:{arrayJob}"]);
        var result = new
        {
            WorkDir = _folder,
            Shards = _count,
            Submitted = missing,
            ArrayJob = arrayJob,
            MergeJob = mergeJob,
            DryRun = _isDryRun,
            Commands = _commands,
            Scripts = scripts,
        };
        return new Outcome(result, page =>
            _ = _isDryRun
                ? page.Lines(scripts.SelectMany(script => script.Value.Split('\n').Prepend($"# {PathOf(script.Key)}"))).Lines(_commands)
                : page.Line(
                        $"Submitted {missing.Length} of {_count} shard(s){(arrayJob is null ? "" : $" as job {arrayJob}")}, and the merge as job {mergeJob}."
                    )
                    .Line($"The result will be in {PathOf(ResultNames[0])} and {ResultNames[1]}.")
                    .Line("If a shard fails, merge.log names it; this same command then submits only the missing shards.")
        );
    }

    private void Check()
    {
        var fault =
            _count > study.Parts ? $"--slurm {_count} is more shards than the study's {study.Parts} parts. Use at most {study.Parts}."
            : _folder.AsSpan().ContainsAny('%', '\\') ? "--work-dir cannot hold % or \\, which Slurm expands in file names. Choose another folder."
            : _options.FirstOrDefault(option => !option.StartsWith('-')) is { } word
                ? $"{SafeText.Quote(word)} is not an sbatch option. Write each as in --sbatch=--partition=short."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private string PathOf(string name) => Path.Combine(_folder, name);

    private static string Preamble(string comment) => $"#!/bin/sh\n# {comment}\ncd {Shell.Quote(Environment.CurrentDirectory)} || exit 1\n";

    private string ShardScript()
    {
        var threads = run.Settings.Find(CommonSettings.Threads) is { } given ? Figures.Count(given) : "${SLURM_CPUS_PER_TASK:-1}";
        return Preamble($"Runs one shard: Slurm's array task, or the number given, as in 'sh {ShardScriptName} 2'.")
            + $$"""
                shard=${1:-$SLURM_ARRAY_TASK_ID}
                exec {{Shell.Join([.. Processes.ThisProgram, .. run.Settings.GivenArguments()])}} \
                  --threads "{{threads}}" --shard "$shard/{{_count}}" --out {{Shell.Quote(_folder)}}/"{{ShardFolder.NameOf("$shard", _count)}}"

                """;
    }

    private string MergeScript()
    {
        var merge = new MergeCommand();
        var outputs = merge
            .AllSettings.Where(setting => setting.IsOutput)
            .SelectMany(setting => (run.Settings.Items(setting) ?? []).Select(path => $"{setting.Label}={path}"));
        return Preamble("Merges the shards.")
            + $$"""
                folder={{Shell.Quote(_folder)}}
                save() {
                  file=$folder/$1
                  shift
                  {{Shell.Join([.. Processes.ThisProgram, merge.Name])}} "$folder" "$@" > "$file.tmp"
                  status=$?
                  if [ -s "$file.tmp" ]; then mv "$file.tmp" "$file"; else rm -f "$file.tmp"; exit $status; fi
                }
                save {{Shell.Join([ResultNames[1], .. outputs])}}
                save {{ResultNames[0]}} --json
                exit $status

                """;
    }

    /// <summary>Submits a script and returns its job's id. Our options come last, so the user's cannot undo them.</summary>
    private string Sbatch(string script, string log, params string[] options)
    {
        string[] words =
        [
            "sbatch",
            $"--job-name={App.Name}-{Path.GetFileNameWithoutExtension(script)}",
            $"--output={PathOf(log)}",
            .. _options,
            "--parsable",
            .. options,
            PathOf(script),
        ];
        _commands.Add(Shell.Join(words));
        if (_isDryRun)
        {
            return Unsubmitted;
        }

        try
        {
            using var sbatch = Processes.Start(words);
            var errors = sbatch.StandardError.ReadToEndAsync();
            var id = sbatch.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(';')[0];
            sbatch.WaitForExit();
            return sbatch.ExitCode == 0 && id.Length > 0 && id.All(char.IsAsciiDigit)
                ? id
                : throw new InvalidOperationException($"sbatch refused {script}: {errors.Result.Trim().ReplaceLineEndings(" ")}");
        }
        catch (Win32Exception error)
        {
            throw new InvalidOperationException(
                "sbatch was not found. Run this on a login node of the cluster, or add --dry-run to see what would be submitted.",
                error
            );
        }
    }
}
