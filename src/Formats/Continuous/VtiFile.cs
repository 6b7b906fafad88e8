using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using StochasticGames.Grids;

namespace StochasticGames.Formats.Continuous;

/// <summary>
/// Writes VTK image data: the nested elements VTKFile, ImageData, Piece and PointData, with an array per field.
/// </summary>
internal static class VtiFile
{
    /// <summary>An image always has three axes. Those that the grid lacks get one node.</summary>
    public const int Dimensions = 3;

    private const int NumbersPerWrite = 1 << 16;

    public static void Write(Stream stream, Grid grid, IReadOnlyList<GridField> fields)
    {
        var settings = new XmlWriterSettings
        {
            Indent = true,
            Encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            NewLineChars = "\n",
        };
        using var xml = XmlWriter.Create(stream, settings);
        xml.WriteStartElement("VTKFile");
        xml.WriteAttributeString("type", "ImageData");
        xml.WriteAttributeString("version", "1.0");
        xml.WriteAttributeString("byte_order", BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian");
        xml.WriteAttributeString("header_type", "UInt64");

        string extent = PerAxis(grid, axis => $"0 {axis.Nodes - 1}", missing: "0 0");
        xml.WriteStartElement("ImageData");
        xml.WriteAttributeString("WholeExtent", extent);
        xml.WriteAttributeString(
            "Origin",
            PerAxis(grid, axis => Wording.Number(axis.IsDiscrete ? 0 : axis.From), missing: "0")
        );
        xml.WriteAttributeString("Spacing", PerAxis(grid, axis => Wording.Number(axis.Step), missing: "1"));

        xml.WriteStartElement("Piece");
        xml.WriteAttributeString("Extent", extent);

        xml.WriteStartElement("PointData");
        xml.WriteAttributeString("Scalars", fields[0].Name);
        int[] order = NodesWithFirstAxisFastest(grid);
        foreach (GridField field in fields)
        {
            WriteArray(xml, field, order);
        }

        xml.WriteEndDocument();
    }

    private static string PerAxis(Grid grid, Func<Axis, string> text, string missing)
    {
        string[] texts = new string[Dimensions];
        for (int k = 0; k < Dimensions; k++)
        {
            texts[k] = k < grid.Dimension ? text(grid.Axes[k]) : missing;
        }

        return string.Join(' ', texts);
    }

    /// <summary>VTK's order of the nodes. In a grid's own order, the last axis runs fastest.</summary>
    private static int[] NodesWithFirstAxisFastest(Grid grid)
    {
        int[] order = new int[grid.Count];
        for (int position = 0; position < order.Length; position++)
        {
            int rest = position;
            for (int k = 0; k < grid.Dimension; k++)
            {
                int index = rest % grid.Axes[k].Nodes;
                rest /= grid.Axes[k].Nodes;
                order[position] += index * grid.Strides[k];
            }
        }

        return order;
    }

    /// <summary>The number of bytes and then the bytes, as one text in base 64.</summary>
    private static void WriteArray(XmlWriter xml, GridField field, int[] order)
    {
        xml.WriteStartElement("DataArray");
        xml.WriteAttributeString("type", "Float64");
        xml.WriteAttributeString("Name", field.Name);
        xml.WriteAttributeString("format", "binary");

        byte[] length = BitConverter.GetBytes((long)sizeof(double) * order.Length);
        xml.WriteBase64(length, 0, length.Length);
        foreach (int[] nodes in order.Chunk(NumbersPerWrite))
        {
            double[] values = Array.ConvertAll(nodes, node => field.Values[node]);
            byte[] bytes = MemoryMarshal.AsBytes<double>(values).ToArray();
            xml.WriteBase64(bytes, 0, bytes.Length);
        }

        xml.WriteEndElement();
    }
}
