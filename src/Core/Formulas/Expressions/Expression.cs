namespace Scorecards.Core.Formulas;

/// <summary>
/// A checked formula or a part of one. Every operand has the type that its operation needs, so the evaluator and the
/// exports convert nothing, except that a condition serves as a number.
/// </summary>
internal abstract record Expression(FormulaType Type)
{
    /// <summary>The expressions that are worked out, on the same rows, before this one.</summary>
    public virtual IEnumerable<Expression> Operands => [];

    /// <summary>This expression and all within it. What an aggregate asks of events is not among them.</summary>
    public IEnumerable<Expression> Parts()
    {
        var waiting = new Stack<Expression>([this]);
        while (waiting.TryPop(out var expression))
        {
            yield return expression;
            foreach (var operand in expression.Operands.Reverse())
            {
                waiting.Push(operand);
            }
        }
    }
}

/// <param name="Number">
/// A number, a condition, or a date's <see cref="DateOnly.DayNumber"/>. It is NaN for a text and for null.
/// </param>
/// <param name="Text">A tidy text, or null for any other constant.</param>
internal sealed record Constant(FormulaType Type, double Number = double.NaN, string? Text = null) : Expression(Type)
{
    public bool IsNull => Text is null && double.IsNaN(Number);
}

/// <summary>An expression whose values come from the rows, not from the evaluator.</summary>
internal abstract record Leaf(FormulaType Type) : Expression(Type);

/// <summary>A raw column, read as the given type. Its special codes are missing.</summary>
internal sealed record Input(FormulaColumn Column, FormulaType Type) : Leaf(Type)
{
    /// <summary>Inputs are looked up for every applicant, and the name all but tells them apart.</summary>
    public override int GetHashCode() => Column.Name.GetHashCode(StringComparison.Ordinal);
}

/// <summary>The result of an earlier formula.</summary>
/// <param name="Special">Its special codes. Here they are numbers; the checker hides them from later formulas.</param>
internal sealed record Derived(string Name, FormulaType Type, double[]? Special = null) : Leaf(Type);

/// <summary>A value that is no column of the table, such as the score that a rule of a policy reads.</summary>
internal sealed record Supplied(string Name, FormulaType Type) : Leaf(Type);

/// <summary>
/// Whether a raw column holds one of its special codes. It is 0 for any value or other code, and missing only where
/// the cell is.
/// </summary>
/// <param name="Code">An index of the column's <see cref="FormulaColumn.Special"/>.</param>
internal sealed record HoldsCode(Input Input, int Code) : Leaf(FormulaType.Condition)
{
    public override IEnumerable<Expression> Operands => [Input];
}

internal sealed record Call(Operation Operation, FormulaType Type, params Expression[] Arguments) : Expression(Type)
{
    public override IEnumerable<Expression> Operands => Arguments;
}

/// <summary>The result beside the first condition that is true, or else <paramref name="Otherwise"/>.</summary>
internal sealed record Case(FormulaType Type, Expression[] Conditions, Expression[] Results, Expression Otherwise)
    : Expression(Type)
{
    /// <summary>The derived column whose special codes this case makes missing, if that is its purpose.</summary>
    public Derived? HidesCodesOf { get; init; }

    public override IEnumerable<Expression> Operands => [.. Conditions, .. Results, Otherwise];
}
