using System.Text.Json;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using PoissonStats.Benchmarks;

// Times the kernels on one size of the inputs, and writes their medians to kernels.json beside them.
Kernels.Folder = args[0];
Job job = Job
    .Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(200))
    .WithWarmupCount(5)
    .WithIterationCount(15);
var summary = BenchmarkRunner.Run<Kernels>(
    DefaultConfig.Instance.AddJob(job).WithArtifactsPath(Path.Combine(Kernels.Folder, "kernels"))
);
var kernels = new Kernels();
var results = summary.Reports.ToDictionary(
    report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
    report => new
    {
        Milliseconds = report.ResultStatistics!.Median / 1e6,
        Answer = report.BenchmarkCase.Descriptor.WorkloadMethod.Invoke(kernels, null),
    }
);
File.WriteAllText(Path.Combine(Kernels.Folder, "kernels.json"), JsonSerializer.Serialize(results));
