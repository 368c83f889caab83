using System.Management.Automation;

namespace PoissonStats.Binding;

/// <summary>What every cmdlet shares: errors, warnings, paths, progress and Ctrl+C.</summary>
public abstract class PoissonCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource stop = new();

    private protected CancellationToken Cancellation => stop.Token;

    /// <summary>Whether any input gave an error.</summary>
    private protected bool HadErrors { get; private set; }

    /// <inheritdoc/>
    public void Dispose()
    {
        stop.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <inheritdoc/>
    protected override void StopProcessing() => stop.Cancel();

    /// <summary>
    /// Runs an action: a bad dataset gives an error and lets the pipeline go on, a bad argument ends it.
    /// </summary>
    private protected void Guard(object? target, Action action)
    {
        try
        {
            action();
        }
        catch (CountDataException fault)
        {
            HadErrors = true;
            ErrorCategory category =
                fault.ErrorId == "FileNotFound" ? ErrorCategory.ObjectNotFound : ErrorCategory.InvalidData;
            Report(new ErrorRecord(fault, fault.ErrorId, category, target));
        }
        catch (ArgumentException fault)
        {
            ThrowTerminatingError(new ErrorRecord(fault, "InvalidArgument", ErrorCategory.InvalidArgument, target));
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
    }

    private protected virtual void Report(ErrorRecord error) => WriteError(error);

    private protected bool IsTyped(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    private protected void Warn(string? warning)
    {
        if (!string.IsNullOrEmpty(warning))
        {
            WriteWarning(warning);
        }
    }

    /// <summary>
    /// The files, and on request the folders, that PowerShell paths name. A path that names none gives an error.
    /// </summary>
    private protected IEnumerable<string> ResolveFiles(IEnumerable<string> paths, bool literal, bool folders = false)
    {
        foreach (string path in paths)
        {
            string[] files = [];
            Guard(path, () =>
            {
                files = Files.Resolve(SessionState, path, literal, folders);
            });
            foreach (string file in files)
            {
                yield return file;
            }
        }
    }

    /// <summary>Runs work that reports its completed fraction, and shows that while it lasts.</summary>
    private protected T RunWithProgress<T>(string activity, Func<Action<double>, T> work)
    {
        int percent = 0;
        void Record(double fraction) => Volatile.Write(ref percent, (int)Math.Clamp(100 * fraction, 0, 100));

        Task<T> task = Task.Run(() => work(Record));
        ProgressRecord? progress = null;
        while (Task.WaitAny([task], 250, Cancellation) < 0)
        {
            progress ??= new ProgressRecord(0, activity, "Working");
            progress.PercentComplete = Volatile.Read(ref percent);
            progress.StatusDescription = $"{progress.PercentComplete}%";
            WriteProgress(progress);
        }

        if (progress is not null)
        {
            progress.RecordType = ProgressRecordType.Completed;
            WriteProgress(progress);
        }

        return task.GetAwaiter().GetResult();
    }
}
