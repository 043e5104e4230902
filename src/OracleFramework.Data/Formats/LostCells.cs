using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace OracleFramework.Data;

/// <summary>The cells of an xlsx sheet that ExcelDataReader loses: it gives errors such as #DIV/0! as empty, and rounds long whole numbers.</summary>
internal static class LostCells
{
    private const int ExcelDigits = 15;

    /// <summary>The cells' text, by row from 1 and column from 0.</summary>
    public static Dictionary<(int Row, int Column), string> Find(ZipArchive archive, string sheetName)
    {
        var cells = new Dictionary<(int Row, int Column), string>();
        var id = Elements(archive, "xl/workbook.xml")
            .FirstOrDefault(element => element.Name.LocalName == "sheet" && (string?)element.Attribute("name") == sheetName)
            ?.Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        var target = Elements(archive, "xl/_rels/workbook.xml.rels")
            .FirstOrDefault(element => id is not null && (string?)element.Attribute("Id") == id)
            ?.Attribute("Target")
            ?.Value;
        if (target is null || archive.GetEntry(target is ['/', .. var absolute] ? absolute : "xl/" + target) is not { } entry)
        {
            return cells;
        }

        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        var (row, column, type) = (0, -1, (string?)null);
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row":
                    (row, column) = (xml.GetAttribute("r") is { } number ? XmlConvert.ToInt32(number) : row + 1, -1);
                    break;
                case "c":
                    (column, type) = (xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1, xml.GetAttribute("t"));
                    break;
                case "v" when type is null or "n" or "e" && !xml.IsEmptyElement && xml.Read():
                    if (type == "e" || IsLongWhole(xml.Value))
                    {
                        cells[(row, column)] = xml.Value;
                    }

                    break;
            }
        }

        // Excel itself turns every digit past the 15th to 0, so long numbers are believed only in a column where some digit survived.
        var exact = cells
            .Where(cell => IsLongWhole(cell.Value) && cell.Value.AsSpan(ExcelDigits).ContainsAnyExcept('0'))
            .Select(cell => cell.Key.Column)
            .ToHashSet();
        return cells.Where(cell => !IsLongWhole(cell.Value) || exact.Contains(cell.Key.Column)).ToDictionary();
    }

    private static bool IsLongWhole(string text) => text.Length > ExcelDigits && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (column, letter) => (26 * column) + letter - 'A' + 1) - 1;

    private static IEnumerable<XElement> Elements(ZipArchive archive, string part)
    {
        if (archive.GetEntry(part) is not { } entry)
        {
            return [];
        }

        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        return XDocument.Load(xml).Descendants();
    }
}
