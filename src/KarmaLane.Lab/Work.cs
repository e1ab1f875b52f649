using System.Collections.Concurrent;

namespace KarmaLane.Lab;

/// <summary>A long job that uses every core, shows its progress and can be stopped.</summary>
/// <param name="total">The units that will be passed to <see cref="Advance"/> in all.</param>
internal sealed class Work(long total, IProgress<double>? progress, CancellationToken stop)
{
    private long _done;

    /// <summary>Work that nobody watches.</summary>
    public static Work Unwatched => new(total: 1, progress: null, CancellationToken.None);

    public void Advance(long units)
    {
        stop.ThrowIfCancellationRequested();
        Report(units);
    }

    /// <summary>Counts days from 1, each worth <paramref name="units"/>. Days left unplayed count as done.</summary>
    public IEnumerable<int> Days(int days, int units)
    {
        const int Stride = 1024;
        long counted = 0;
        try
        {
            for (var day = 1; day <= days; day++)
            {
                if (day % Stride == 0) Advance((day - counted) * units);
                counted = day - (day % Stride);
                yield return day;
            }
        }
        finally
        {
            Report((days - counted) * units);
        }
    }

    /// <summary>Results come in order of index, whichever core made them, so that their sums never vary.</summary>
    public T[] InParallel<T>(int count, Func<int, T> job)
    {
        var results = new T[count];
        var options = new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = Environment.ProcessorCount };
        var oneByOne = Partitioner.Create(0, count, rangeSize: 1);
        Parallel.ForEach(oneByOne, options, range => results[range.Item1] = job(range.Item1));
        return results;
    }

    private void Report(long units) => progress?.Report((double)Interlocked.Add(ref _done, units) / total);
}
