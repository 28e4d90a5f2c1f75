using System.Buffers.Binary;
using System.IO.Hashing;

namespace Dynopt.Shell.Reports;

/// <summary>
/// A square palette image as PNG. It is stored uncompressed, since a compressor's bytes vary with its version.
/// </summary>
internal static class Png
{
    /// <summary>Takes up to 255 × 255 pixels, row by row, and three bytes for each colour of the palette.</summary>
    public static byte[] Encode(int size, byte[] pixels, byte[] palette)
    {
        byte[] rows = [.. pixels.Chunk(size).SelectMany(row => row.Prepend((byte)0))];
        (uint low, uint high) = rows.Aggregate((Low: 1u, High: 0u), (sum, next) =>
            ((sum.Low + next) % 65521, (sum.High + sum.Low + next) % 65521)
        );
        byte[] zlib =
        [
            0x78,
            0x01,
            0x01,
            (byte)rows.Length,
            (byte)(rows.Length >> 8),
            (byte)~rows.Length,
            (byte)(~rows.Length >> 8),
            .. rows,
            .. Word(high << 16 | low),
        ];
        return
        [
            0x89,
            .. "PNG\r\n\u001A\n"u8,
            .. Chunk([.. "IHDR"u8, .. Word((uint)size), .. Word((uint)size), 8, 3, 0, 0, 0]),
            .. Chunk([.. "PLTE"u8, .. palette]),
            .. Chunk([.. "IDAT"u8, .. zlib]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. Word((uint)typeAndData.Length - 4), .. typeAndData, .. Word(Crc32.HashToUInt32(typeAndData))];

    private static byte[] Word(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
