namespace Linescan.Imaging;

/// <summary>Carries a reader's reason up to where the file's name is known.</summary>
internal sealed class PictureRefusedException(string cause) : Exception(cause);
