namespace PoissonStats.Models.Expressions;

/// <summary>Reads the tokens of a model or link expression, and words its errors.</summary>
internal sealed class ExpressionScanner
{
    private const int MaxLength = 1000,
        MaxDepth = 32;
    private readonly string text;
    private int position,
        depth;

    public ExpressionScanner(string text) =>
        this.text =
            text.Length <= MaxLength
                ? text
                : throw new ArgumentException($"An expression may have at most {MaxLength} characters.");

    /// <summary>The position of the next token, from 0.</summary>
    public int Position
    {
        get
        {
            while (char.IsWhiteSpace(At(position)))
            {
                position++;
            }

            return position;
        }
    }

    public bool Take(char symbol)
    {
        bool found = At(Position) == symbol;
        position += found ? 1 : 0;
        return found;
    }

    public string? TakeName() =>
        char.IsAsciiLetter(At(Position))
            ? TakeWhile(i => char.IsAsciiLetterOrDigit(At(i)) || At(i) is '_' or '.')
            : null;

    public double? TakeNumber()
    {
        int start = Position;
        string digits = TakeWhile(i =>
            char.IsAsciiDigit(At(i))
            || At(i) == '.'
            || (i > start && (At(i) is 'e' or 'E' || (At(i) is '+' or '-' && At(i - 1) is 'e' or 'E')))
        );
        return digits.Length == 0 ? null
            : double.TryParse(digits, System.Globalization.CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
                ? value
            : throw Error($"'{digits}' is not a finite number.", start);
    }

    public T Nested<T>(Func<T> parse)
    {
        T result =
            ++depth <= MaxDepth ? parse() : throw Error($"an expression may nest at most {MaxDepth} deep.", Position);
        depth--;
        return result;
    }

    /// <summary>Parses what follows an opening bracket, and the closing one.</summary>
    public T Bracketed<T>(Func<T> parse)
    {
        T result = Nested(parse);
        return Take(')') ? result : throw Expected("an operator or ')'");
    }

    public void RequireEnd(string operators)
    {
        if (Position < text.Length)
        {
            throw Expected(operators);
        }
    }

    public ArgumentException Expected(string what) =>
        Error($"expected {what}, but found {(Position < text.Length ? $"'{text[position]}'" : "the end")}.", position);

    public ArgumentException Error(string cause, int at) => new($"'{text}', position {at + 1}: {cause}");

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private string TakeWhile(Func<int, bool> belongs)
    {
        int start = position;
        while (belongs(position))
        {
            position++;
        }

        return text[start..position];
    }
}
