using System.Globalization;
using System.Text;

namespace Dynopt.Shell.Reports;

/// <summary>Any text as ASCII that pdflatex sets without a package.</summary>
internal static class Latex
{
    private static readonly Dictionary<char, string> Commands = new([
        .. Pairs("&%$#_{}", @"\& \% \$ \# \_ \{ \}"),
        .. Pairs(
            "\\~^<>|",
            @"\textbackslash{} \textasciitilde{} \textasciicircum{} \textless{} \textgreater{} \textbar{}"
        ),
        .. Pairs("[]*\"`", "{[} {]} {*} \\texttt{\\char34} \\textasciigrave{}"),
        .. Pairs("–—‘’“”…\u00A0", @"{--} {---} {`} {'} {``} {''} \ldots{} ~"),
        .. Pairs("ßæÆœŒøØłŁı§¡¿", @"\ss{} \ae{} \AE{} \oe{} \OE{} \o{} \O{} \l{} \L{} \i{} \S{} {!`} {?`}"),
        .. Pairs("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "A B E Z H I K M N O P T X o"),
        .. Formulas(
            "αβγδεζηθικλμµνξπρςστυφϕχψω",
            @"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \mu \nu \xi \pi \rho \varsigma "
                + @"\sigma \tau \upsilon \varphi \phi \chi \psi \omega"
        ),
        .. Formulas("ΓΔΘΛΞΠΣΥΦΨΩ", @"\Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega"),
        .. Formulas(
            "±×÷·−≤≥≠≈∞→←↑↓√✓†‡°′",
            @"\pm \times \div \cdot - \leq \geq \neq \approx \infty \to \gets \uparrow \downarrow \surd \surd \dagger \ddagger ^\circ '"
        ),
        .. Formulas("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "^0 ^1 ^2 ^3 ^4 ^5 ^6 ^7 ^8 ^9 ^+ ^-"),
        .. Formulas("₀₁₂₃₄₅₆₇₈₉", "_0 _1 _2 _3 _4 _5 _6 _7 _8 _9"),
    ]);

    private static readonly (string Command, string Accented, string Bare)[] Accents =
    [
        ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
        ("'", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ", "aeiouycnszAEIOUYCNSZ"),
        ("^", "âêîôûŝÂÊÎÔÛŜ", "aeiousAEIOUS"),
        ("\"", "äëïöüÿÄËÏÖÜ", "aeiouyAEIOU"),
        ("~", "ãñõÃÑÕ", "anoANO"),
        ("v", "čďěňřšťžČĎĚŇŘŠŤŽ", "cdenrstzCDENRSTZ"),
        ("c", "çşţÇŞŢ", "cstCST"),
        ("r", "åůÅŮ", "auAU"),
        ("H", "őűŐŰ", "ouOU"),
        ("u", "ăğĂĞ", "agAG"),
        (".", "żėŻĖİ", "zeZEI"),
        ("=", "āēīōūĀĒĪŌŪ", "aeiouAEIOU"),
    ];

    /// <summary>A character that TeX's own fonts lack shows as its code point, so that labels stay distinct.</summary>
    public static string Escape(string text)
    {
        StringBuilder escaped = new();
        char before = ' ';
        foreach (Rune rune in text.EnumerateRunes())
        {
            char c = rune.IsBmp ? (char)rune.Value : '\uFFFD';

            // Two hyphens or two apostrophes would fuse into one sign.
            escaped.Append(c == before && c is '-' or '\'' ? "{}" : "");
            escaped.Append(Spelling(c) ?? $"{{[}}U+{rune.Value.ToString("X4", CultureInfo.InvariantCulture)}{{]}}");
            before = c;
        }

        return escaped.ToString();
    }

    private static string? Spelling(char c)
    {
        if (Commands.TryGetValue(c, out string? command))
        {
            return command;
        }

        return c is >= ' ' and <= '~'
            ? c.ToString()
            : Accents
                .Where(accent => accent.Accented.Contains(c, StringComparison.Ordinal))
                .Select(accent =>
                    $"\\{accent.Command}{{{accent.Bare[accent.Accented.IndexOf(c, StringComparison.Ordinal)]}}}"
                )
                .FirstOrDefault();
    }

    private static IEnumerable<KeyValuePair<char, string>> Pairs(string characters, string commands) =>
        characters.Zip(commands.Split(' '), KeyValuePair.Create);

    private static IEnumerable<KeyValuePair<char, string>> Formulas(string characters, string commands) =>
        characters.Zip(commands.Split(' '), (c, command) => KeyValuePair.Create(c, $"${command}$"));
}
