using System.Runtime.ExceptionServices;

namespace SelMaint.Planning.Model;

/// <summary>Gives the answer for each number, in order, so that threads change nothing but the speed.</summary>
internal static class InParallel
{
    /// <summary>For learning, which leaves a server its other cores.</summary>
    public static T[] OnTwoThreads<T>(int count, Func<int, T> work) => Map(count, threads: 2, work);

    public static T[] Map<T>(int count, int threads, Func<int, T> work)
    {
        var answers = new T[count];
        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = threads }, index =>
                answers[index] = work(index)
            );
        }
        catch (AggregateException failed)
        {
            ExceptionDispatchInfo.Throw(failed.InnerExceptions[0]);
        }

        return answers;
    }
}
