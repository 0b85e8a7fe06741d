using BitMiracle.LibTiff.Classic;

namespace Linescan.Imaging;

/// <summary>Opens TIFFs on streams that stay open, without the library's messages on the console.</summary>
internal sealed class QuietTiff : TiffErrorHandler
{
    // The library has one handler for the whole process. Messages about a program's own TIFFs still get through.
    private const string OurName = "Linescan";

    static QuietTiff() => Tiff.SetErrorHandler(new QuietTiff());

    public static Tiff? Open(Stream stream, string mode) =>
        Tiff.ClientOpen(OurName, mode, stream, new BorrowedStream());

    public override void ErrorHandler(Tiff? tif, string method, string format, params object[] args)
    {
        if (IsForeign(tif))
        {
            base.ErrorHandler(tif, method, format, args);
        }
    }

    public override void WarningHandler(Tiff? tif, string method, string format, params object[] args)
    {
        if (IsForeign(tif))
        {
            base.WarningHandler(tif, method, format, args);
        }
    }

    private static bool IsForeign(Tiff? tiff) => tiff is not null && tiff.FileName() != OurName;

    private sealed class BorrowedStream : TiffStream
    {
        public override void Close(object clientData) { }
    }
}
