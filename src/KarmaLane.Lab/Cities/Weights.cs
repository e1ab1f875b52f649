using System.Runtime.CompilerServices;

namespace KarmaLane.Lab.Cities;

/// <summary>Picks an index with a chance in proportion to its weight, in constant time: Walker's alias method.</summary>
internal sealed class Weights
{
    private readonly (double Keep, int Otherwise)[] _columns;

    public Weights(double[] weights)
    {
        var mean = weights.Average();
        _columns = [.. weights.Select((weight, index) => (mean > 0 ? weight / mean : 1, index))];
        var (low, high) = (new Stack<int>(), new Stack<int>());
        for (var index = 0; index < weights.Length; index++) (_columns[index].Keep < 1 ? low : high).Push(index);

        // Fills each short column from a tall one, until all are level.
        while (low.TryPop(out var shorter) && high.TryPop(out var taller))
        {
            _columns[shorter].Otherwise = taller;
            _columns[taller].Keep -= 1 - _columns[shorter].Keep;
            (_columns[taller].Keep < 1 ? low : high).Push(taller);
        }
    }

    /// <param name="point">From 0 up to, but not including, 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(double point)
    {
        var place = point * _columns.Length;
        var index = double.ConvertToIntegerNative<int>(place);
        var (keep, otherwise) = _columns[index];
        return place - index < keep ? index : otherwise;
    }
}
