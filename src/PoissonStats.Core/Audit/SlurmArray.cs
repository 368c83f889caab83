using System.ComponentModel;
using System.Diagnostics;
using PoissonStats.Common;

namespace PoissonStats.Audit;

/// <summary>Runs a command once for each shard as a Slurm job array, and waits for it.</summary>
internal static class SlurmArray
{
    // Fixed text: the folder and the command arrive as arguments, so no path or option is ever read as shell code.
    private const string Script = """
        #!/bin/sh
        folder=$1
        shift
        exec "$@" >"$folder/task-$SLURM_ARRAY_TASK_ID.log" 2>&1

        """;

    /// <summary>Returns when every task has ended, well or not. Cancelling cancels the job.</summary>
    public static void Run(
        string folder,
        int tasks,
        IEnumerable<string> command,
        IEnumerable<string> sbatchArguments,
        CancellationToken cancellation
    )
    {
        string script = Path.Combine(folder, "task.sh");
        File.WriteAllText(script, Script);
        string[] arguments =
        [
            "--job-name=PoissonStats",
            "--output=/dev/null",
            .. sbatchArguments,
            "--wait",
            "--parsable",
            $"--array=0-{tasks - 1}",
            script,
            folder,
            .. command,
        ];
        using Process sbatch = Start("sbatch", arguments);
        Task<string> complaint = sbatch.StandardError.ReadToEndAsync(CancellationToken.None);
        string? job = sbatch.StandardOutput.ReadLine()?.Split(';')[0];
        try
        {
            sbatch.WaitForExitAsync(cancellation).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException) when (job is not null)
        {
            using Process scancel = Start("scancel", [job]);
            scancel.WaitForExit();
            throw;
        }

        if (job is null)
        {
            string reason = complaint.Result.Trim();
            throw new CountDataException("SlurmRefused", $"sbatch did not take the job: {reason}");
        }
    }

    private static Process Start(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception fault)
        {
            throw new CountDataException(
                "SlurmMissing",
                $"{program} cannot be started ({fault.Message}).",
                Remedy.UseOtherScheduler,
                fault
            );
        }
    }
}
