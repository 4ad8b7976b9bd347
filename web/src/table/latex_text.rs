//! Any text as LaTeX that prints it and runs nothing.

/// pdfLaTeX stops at a character that no loaded package knows, so that one prints as its number.
/// LuaLaTeX and XeLaTeX take it from the document's font.
pub(super) const UNKNOWN_CHARACTERS: &str = "\
% pdfLaTeX prints a character that it does not know as its Unicode number.
\\providecommand{\\gtbrchar}[2]{\\ifdefined\\Umathchar#1\\else
  \\ifcsname u8:\\detokenize{#1}\\endcsname#1\\else(U+#2)\\hfil\\allowbreak\\hfilneg\\fi\\fi}
";

/// What LaTeX knows, but lacks in its default font encoding.
const IN_T1_ONLY: &str = "«»ÐÞðþĄąĐđĘęĮįŊŋŲųǪǫ˛‚„‹›";
const SYMBOLS: &str = "ℓell ≤le ≥ge ≠ne ≈approx ∞infty ∑sum αalpha βbeta γgamma δdelta εvarepsilon \
    ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon \
    φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

pub(crate) fn escape(text: &str) -> String {
    text.chars().map(escape_character).collect()
}

/// How many characters `text` may take on the page, where an unknown one takes `(U+4EE4)`.
pub(super) fn printed_length(text: &str) -> usize {
    text.chars().map(|c| if escape_character(c).starts_with("\\gtbrchar") { 8 } else { 1 }).sum()
}

fn escape_character(c: char) -> String {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        // In braces, as after a line break LaTeX takes them for arguments.
        '[' | ']' | '*' => format!("{{{c}}}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '−' => "$-$".to_owned(),
        'ₖ' => "$_k$".to_owned(),
        '₀'..='₉' => format!("$_{}$", u32::from(c) - u32::from('₀')),
        '⁰' | '⁴'..='⁹' => format!("$^{}$", u32::from(c) - u32::from('⁰')),
        _ if c.is_control() => " ".to_owned(),
        _ if IN_T1_ONLY.contains(c) => format!("{{\\fontencoding{{T1}}\\selectfont {c}}}"),
        ' '..='ÿ' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' => c.to_string(),
        _ => match SYMBOLS.split(' ').find_map(|symbol| symbol.strip_prefix(c)) {
            Some(name) => format!("$\\{name}$"),
            None => format!("\\gtbrchar{{{c}}}{{{:04X}}}", u32::from(c)),
        },
    }
}
