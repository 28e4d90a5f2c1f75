using OxyPlot;

namespace Dynopt.Shell.Reports;

/// <summary>
/// Tells OxyPlot how much room a text needs. It errs on the wide side, since the viewer chooses the font.
/// </summary>
internal sealed class TextRuler : RenderContextBase
{
    public override int ClipCount => 0;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * Enumerable.Sum(text ?? "", c => c >= '\u2E80' || c is 'm' or 'w' or 'M' or 'W' ? 1
                    : char.IsUpper(c) ? 0.75
                    : 0.57), fontSize * 1.25);

    // OxyPlot takes a whole render context to measure with, and draws nothing on it.
    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    ) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}
