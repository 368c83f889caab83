namespace PoissonStats.Tests;

public class ArgumentsTests
{
    private static readonly CountData Data = CountData.Create([9, 12, 10], [10, 10, 10]);

    [Fact]
    public void EveryMethodRefusesAPercentageForTheScatter() =>
        Assert.All<Action>(
            [
                () => CashTest.Run(Data, new() { SystematicFraction = 5 }),
                () => Chi2Test.Run(Data, systematicFraction: 5),
                () => _ = new CountSimulation(Data, 5),
                () => LineScan.Run(Data, new() { SystematicFraction = 5 }),
                () => NestedComparison.Run(Data, Data, 1, new() { SystematicFraction = 5 }),
                () => OverdispersedChi2.SigmaOf(5, 100),
            ],
            run => Assert.StartsWith("SystematicFraction is 5,", Assert.Throws<ArgumentException>(run).Message)
        );

    [Fact]
    public void MessagesAgreeWithTheNumberOne()
    {
        static string Message(Action run) => Assert.ThrowsAny<Exception>(run).Message;
        Assert.Contains("under 1 count,", Message(() => Chi2Test.Run(CountData.Create([1, 2], [0, 2]))));
        Assert.Contains("under 2 counts,", Message(() => Chi2Test.Run(CountData.Create([2, 2], [0, 2]))));
        Assert.Contains(
            "1 free parameter leaves no degree of freedom in 1 usable bin.",
            Message(() => Chi2Test.Run(CountData.Create([1], [1]), freeParameters: 1))
        );
        Assert.Contains("has 1 value,", Message(() => CountData.Create([1, 2], [1])));
        Assert.StartsWith("1 trial cannot", Message(() => Trials.FromLocal(0.1, 1, 2)));
    }
}
