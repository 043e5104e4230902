using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace OracleFramework.Reports.Text;

/// <summary>Builds every element as a tree and never by joining strings, so that no text can become markup.</summary>
internal static partial class Markup
{
    private static readonly XNamespace SvgNamespace = "http://www.w3.org/2000/svg";

    // The empty string forces an end tag, which HTML needs.
    public static XElement Html(string name, params object?[] content) => new(name, "", Clean(content));

    public static XElement Svg(string name, params object?[] content) => new(SvgNamespace + name, Clean(content));

    public static XAttribute Set(string name, string value) => new(name, Clean(value));

    public static XAttribute Set(string name, double value) => new(name, Coordinate(value));

    public static string Coordinate(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    public static string Write(XElement element) => element.ToString(SaveOptions.DisableFormatting).ReplaceLineEndings("\n");

    private static object?[] Clean(object?[] content) => Array.ConvertAll(content, item => item is string text ? Clean(text) : item);

    private static string Clean(string text) => Unprintable().Replace(text, "\uFFFD");

    // What XML forbids, and the direction overrides that would reorder the figures beside a name.
    [GeneratedRegex(@"[\p{Cc}\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF-[\t\n]]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex Unprintable();
}
