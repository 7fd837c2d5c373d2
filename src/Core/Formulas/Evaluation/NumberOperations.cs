using System.Diagnostics;
using System.Runtime.CompilerServices;
using Scorecards.Core.Basics;

namespace Scorecards.Core.Formulas;

/// <summary>The operations on numbers, conditions and dates, which are all held as doubles.</summary>
internal static class NumberOperations
{
    private const double Missing = double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Values Apply(Operation operation, Values operand)
    {
        var numbers = operand.Numbers;
        var results = GC.AllocateUninitializedArray<double>(numbers.Length);
        for (var row = 0; row < results.Length; row++)
        {
            results[row] = double.IsNaN(numbers[row]) ? Missing : Finite(Apply(operation, numbers[row]));
        }

        return Values.Of(results);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Values Apply(Operation operation, Values left, Values right)
    {
        var firsts = left.Numbers;
        var seconds = right.Numbers;
        var results = GC.AllocateUninitializedArray<double>(firsts.Length);
        for (var row = 0; row < results.Length; row++)
        {
            results[row] = Finite(Apply(operation, firsts[row], seconds[row]));
        }

        return Values.Of(results);
    }

    /// <summary>The same with a constant, which then need not be repeated for every row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Values Apply(Operation operation, Values left, double right)
    {
        var firsts = left.Numbers;
        var results = GC.AllocateUninitializedArray<double>(firsts.Length);
        for (var row = 0; row < results.Length; row++)
        {
            results[row] = Finite(Apply(operation, firsts[row], right));
        }

        return Values.Of(results);
    }

    public static Values IsAmong(Values subject, HashSet<double> choices) =>
        Values.Of(Array.ConvertAll(subject.Numbers, x => double.IsNaN(x) ? Missing : Truth(choices.Contains(x))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Apply(Operation operation, double x, double y)
    {
        // A known operand may settle `and` and `or` whatever the other is.
        switch (operation)
        {
            case Operation.And when x == 0 || y == 0:
                return 0;
            case Operation.Or when x == 1 || y == 1:
                return 1;
        }

        if (double.IsNaN(x) || double.IsNaN(y))
        {
            return Missing;
        }

        return operation switch
        {
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Divide => x / y,
            Operation.Equal => Truth(x == y),
            Operation.NotEqual => Truth(x != y),
            Operation.Less => Truth(x < y),
            Operation.LessOrEqual => Truth(x <= y),
            Operation.Greater => Truth(x > y),
            Operation.GreaterOrEqual => Truth(x >= y),
            Operation.And => 1,
            Operation.Or => 0,
            Operation.Round => Round(x, (int)y),
            Operation.Least => Math.Min(x, y),
            Operation.Greatest => Math.Max(x, y),
            Operation.AddMonths => AddMonths(DateOf(x), y),
            Operation.DaysBetween => y - x,
            Operation.MonthsBetween => Month.Of(DateOf(y)) - Month.Of(DateOf(x)),
            _ => throw new UnreachableException(),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Apply(Operation operation, double x) =>
        operation switch
        {
            Operation.Not => 1 - x,
            Operation.Abs => Math.Abs(x),
            Operation.Floor => Math.Floor(x),
            Operation.Ln => x > 0 ? NearestLogarithm.Of(x) : Missing,
            Operation.Sqrt => Math.Sqrt(x),
            Operation.Year => DateOf(x).Year,
            Operation.Month => DateOf(x).Month,
            _ => throw new UnreachableException(),
        };

    /// <summary>Overflow and division by zero become missing. Adding zero turns -0 into 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Finite(double x) => double.IsFinite(x) ? x + 0.0 : Missing;

    private static double Truth(bool holds) => holds ? 1 : 0;

    private static double Round(double x, int decimals)
    {
        var scale = NumberText.PowersOfTen[Math.Abs(decimals)];
        if (decimals < 0)
        {
            return Math.Round(x / scale, MidpointRounding.AwayFromZero) * scale;
        }

        // A number too large to scale has no decimals to lose.
        var scaled = x * scale;
        return double.IsFinite(scaled) ? Math.Round(scaled, MidpointRounding.AwayFromZero) / scale : x;
    }

    private static double AddMonths(DateOnly date, double months)
    {
        var reached = Month.Of(date).Index + months;
        var isOnCalendar = reached >= Month.Of(DateOnly.MinValue).Index && reached <= Month.Of(DateOnly.MaxValue).Index;
        return double.IsInteger(months) && isOnCalendar ? date.AddMonths((int)months).DayNumber : Missing;
    }

    private static DateOnly DateOf(double dayNumber) => DateOnly.FromDayNumber((int)dayNumber);
}
