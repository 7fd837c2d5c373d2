using System.Diagnostics;

namespace Scorecards.Core.Formulas;

/// <summary>
/// Works out an expression a column at a time. It uses only arithmetic that IEEE 754 fixes, and our own logarithm, so
/// every machine gives the same bits.
/// </summary>
internal static class Evaluator
{
    public static Values Evaluate(Expression expression, IFormulaRows rows) =>
        expression switch
        {
            Leaf leaf => rows.Read(leaf),
            Constant constant => Repeat(constant, rows.Count),
            Case choice => Choose(choice, rows),
            Call call => Apply(call, rows),
            _ => throw new UnreachableException(),
        };

    private static Values Repeat(Constant constant, int count)
    {
        if (constant.Type == FormulaType.Text)
        {
            return Values.Of(new int[count], [constant.Text]);
        }

        var numbers = GC.AllocateUninitializedArray<double>(count);
        Array.Fill(numbers, constant.Number);
        return Values.Of(numbers);
    }

    private static Values Choose(Case choice, IFormulaRows rows)
    {
        var chosen = new ChosenValues(choice.Type, rows.Count);
        for (var branch = 0; branch < choice.Conditions.Length; branch++)
        {
            chosen.Take(Evaluate(choice.Results[branch], rows), Evaluate(choice.Conditions[branch], rows).IsTrue);
        }

        chosen.Take(Evaluate(choice.Otherwise, rows), _ => true);
        return chosen.ToValues();
    }

    private static Values Apply(Call call, IFormulaRows rows)
    {
        var first = Evaluate(call.Arguments[0], rows);
        return call.Operation switch
        {
            Operation.Coalesce => Coalesce(call, first, rows),
            Operation.In => In(call, first, rows),
            Operation.IsNull => IsNull(first, rows.Count),
            Operation.Like or Operation.Lower or Operation.Trim or Operation.Left or Operation.Number =>
                TextOperations.Apply(call, first),
            _ when call.Arguments.Length == 1 => NumberOperations.Apply(call.Operation, first),
            _ => Fold(call, first, rows),
        };
    }

    /// <summary>Takes in one argument at a time, so that a long list holds no more memory than a short one.</summary>
    private static Values Fold(Call call, Values first, IFormulaRows rows)
    {
        var result = first;
        foreach (var argument in call.Arguments.AsSpan(1))
        {
            result =
                argument is Constant constant && !result.IsText
                    ? NumberOperations.Apply(call.Operation, result, constant.Number)
                    : Combine(call.Operation, result, Evaluate(argument, rows));
        }

        return result;
    }

    private static Values Combine(Operation operation, Values left, Values right) =>
        left.IsText ? TextOperations.Compare(operation, left, right) : NumberOperations.Apply(operation, left, right);

    private static Values Coalesce(Call call, Values first, IFormulaRows rows)
    {
        var chosen = new ChosenValues(call.Type, rows.Count);
        foreach (var values in call.Arguments.Skip(1).Select(argument => Evaluate(argument, rows)).Prepend(first))
        {
            chosen.Take(values, row => !values.IsMissing(row));
        }

        return chosen.ToValues();
    }

    private static Values In(Call call, Values subject, IFormulaRows rows)
    {
        var list = InList.Of(call);
        var found = subject.IsText
            ? TextOperations.IsAmong(subject, list.Keys)
            : NumberOperations.IsAmong(subject, list.Numbers);
        foreach (var choice in list.Others)
        {
            found = Combine(Operation.Or, found, Combine(Operation.Equal, subject, Evaluate(choice, rows)));
        }

        return found;
    }

    private static Values IsNull(Values values, int count)
    {
        var truths = new double[count];
        for (var row = 0; row < count; row++)
        {
            truths[row] = values.IsMissing(row) ? 1 : 0;
        }

        return Values.Of(truths);
    }
}
