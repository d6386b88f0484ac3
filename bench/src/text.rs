//! Keeps the names of files and solvers from being read as markup, formulas or terminal commands.

/// The characters that start a spreadsheet formula, and the mark that stops them doing so.
const CELL_TRIGGERS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// Spells out control characters, and the two others that XML forbids.
pub fn printable(text: &str) -> String {
    let mut result = String::new();
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
            result.extend(character.escape_default());
        } else {
            result.push(character);
        }
    }
    result
}

/// Text for a Markdown heading or table cell.
pub fn markdown(text: &str) -> String {
    let mut result = String::new();
    for character in printable(text).chars() {
        if "\\`*_[]<>|&~#$".contains(character) {
            result.push('\\');
        }
        result.push(character);
    }
    result
}

/// Text for the content of an XML element.
pub fn xml(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Text for a CSV cell that a spreadsheet will not evaluate.
pub fn to_cell(text: &str) -> String {
    if text.starts_with(CELL_TRIGGERS) { format!("'{text}") } else { text.to_owned() }
}

/// Undoes [`to_cell`].
pub fn from_cell(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| text.starts_with(CELL_TRIGGERS)).unwrap_or(cell)
}
