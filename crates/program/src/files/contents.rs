//! A guess at what an existing file holds, made before replacing it.
//!
//! A text proof with no deletions and no empty clause is also a formula with no header. Unless its
//! name says otherwise it counts as a formula, since that mistake costs only a `-f`. A lone number is
//! the result of `count`.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use verdict_cnf::dimacs::{self, Strictness};
use verdict_cnf::input::{self, Text};
use verdict_cnf::linear;
use verdict_commands::COMPRESSED_EXTENSIONS;
use verdict_commands::values::SYNTAXES;
use verdict_logic::syntax::{self, Caret, Dialect, Syntax};

const PROOF_EXTENSIONS: [&str; 9] = ["pbp", "dsr", "lsr", "drat", "drup", "rup", "lrat", "proof", "prf"];
/// The competitions call a proof `proof.out`, but so are programs and logs called.
const OUTPUT_EXTENSION: &str = "out";
/// Formats that programs expect of a file with this name, and that no command writes.
const FOREIGN_EXTENSIONS: [&str; 14] =
    ["pdf", "png", "jpg", "jpeg", "gif", "webp", "bmp", "eps", "ps", "doc", "docx", "odt", "xlsx", "ods"];
const SAMPLE_BYTES: u64 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Nothing,
    Formula,
    Proof,
    Other,
}

/// Judges a regular file by its name and its bytes.
pub fn judge(path: &Path) -> io::Result<Contents> {
    if is_named_dimacs(path) {
        return Ok(Contents::Formula);
    }
    let is_named_proof = has_extension(&plain_name(path), &PROOF_EXTENSIONS);
    let mut file = File::open(path)?;
    let mut sample = Vec::new();
    (&file).take(SAMPLE_BYTES).read_to_end(&mut sample)?;
    let may_be_proof = is_named_proof || has_extension(&plain_name(path), &[OUTPUT_EXTENSION]);
    let has_only_steps = sample.iter().all(|byte| b"0123456789-d \r\n".contains(byte));

    Ok(if sample.is_empty() {
        Contents::Nothing
    } else if sample != b"0\n" && sample.trim_ascii_end().iter().all(u8::is_ascii_digit)
        || is_minisat_result(&sample)
    {
        Contents::Other
    } else if is_binary_proof(&sample)
        || sample.starts_with(b"pseudo-Boolean proof")
        || has_only_steps && (may_be_proof || sample.contains(&b'd') || ends_in_empty_clause(&mut file)?)
    {
        Contents::Proof
    } else if has_header(&sample)
        || is_linear(path)?
        || dimacs::read(File::open(path)?, Strictness::Relaxed).is_ok()
        || has_formulas(path)?
    {
        Contents::Formula
    } else if is_named_proof {
        Contents::Proof
    } else {
        Contents::Other
    })
}

pub fn is_named_dimacs(path: &Path) -> bool {
    verdict_commands::is_named_dimacs(&path.to_string_lossy())
}

fn plain_name(path: &Path) -> PathBuf {
    if is_named_compressed(path) { path.with_extension("") } else { path.to_owned() }
}

pub fn is_named_compressed(path: &Path) -> bool {
    has_extension(path, &COMPRESSED_EXTENSIONS)
}

pub fn is_named_foreign(path: &Path) -> bool {
    has_extension(path, &FOREIGN_EXTENSIONS)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// Whether the sample is binary steps: each opens with `a` or `d` and ends with a zero byte. In LRAT, a
/// list of hints follows each addition.
fn is_binary_proof(sample: &[u8]) -> bool {
    let reads_as_steps = |has_hints: bool| {
        let mut hints_are_due = false;
        sample.split_inclusive(|&byte| byte == 0).all(|list| {
            let is_step = !hints_are_due;
            hints_are_due = has_hints && is_step && list[0] == b'a';
            !is_step || b"ad".contains(&list[0])
        })
    };
    // An LRAT step has a number, which sets it apart from the letter `a` in UTF-16.
    sample.contains(&0) && (reads_as_steps(false) || sample.get(1) != Some(&0) && reads_as_steps(true))
}

/// Its first line would pass for a formula of one variable.
fn is_minisat_result(sample: &[u8]) -> bool {
    let is_model = |list: &[u8]| !list.is_empty() && list.iter().all(|byte| b"0123456789- \n".contains(byte));
    matches!(sample, b"UNSAT\n" | b"INDET\n") || sample.strip_prefix(b"SAT\n").is_some_and(is_model)
}

fn ends_in_empty_clause(file: &mut File) -> io::Result<bool> {
    let mut end = Vec::new();
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(3)))?;
    file.read_to_end(&mut end)?;
    Ok(end == b"\n0\n" || end == b"0\n")
}

/// Catches the formulas that the reader would refuse, which are no less the user's work.
fn has_header(sample: &[u8]) -> bool {
    String::from_utf8_lossy(sample).lines().any(|line| {
        let mut words = line.split_whitespace();
        words.next() == Some("p") && words.next().is_some_and(|format| format.ends_with("cnf"))
    })
}

fn is_linear(path: &Path) -> io::Result<bool> {
    let read = |text: &mut Text<'_>| match linear::Format::of_start(text.ahead(Text::MAX_AHEAD)) {
        // A list in Markdown starts as a comment of OPB does.
        Some(linear::Format::Opb) => Ok(text.ahead(Text::MAX_AHEAD).iter().any(|byte| b";#".contains(byte))),
        format => Ok::<_, input::Error>(format.is_some()),
    };
    Ok(input::parse(File::open(path)?, read).unwrap_or(false))
}

/// Whether the file opens with formulas in some syntax. A mistake after the first of them makes it no
/// less the user's work.
fn has_formulas(path: &Path) -> io::Result<bool> {
    let start = input::parse(File::open(path)?, |text| {
        Ok::<_, input::Error>(input::decode(text.ahead(Text::MAX_AHEAD)).into_owned())
    });
    let start = start.unwrap_or_default();
    let is_blank = |line: &str| line.chars().all(input::is_blank);
    let lines: Vec<&str> = start.split(['\n', '\r']).filter(|line| !is_blank(line)).collect();
    // The lines above a truth table may read as formulas, so the table is known by the rule under its header.
    let is_rule = |line: &&str| {
        line.contains(['+', '|', '┼', '╪'])
            && line.len() > 2
            && line.chars().all(|it| "-+|: ─┼═╪".contains(it))
    };
    if lines.iter().any(is_rule) {
        return Ok(false);
    }
    let is_comment = |line: &str| line.trim_start_matches(input::is_blank).starts_with(['#', '%']);
    let Some(first) = lines.into_iter().find(|line| !is_comment(line)) else { return Ok(false) };
    for (_, syntax) in SYNTAXES {
        let dialect = Dialect { syntax, caret: Some(Caret::And) };
        // Nearly any line of words is a product in algebra.
        if syntax == Syntax::Algebra && first.trim().contains(' ') && !start.contains('+') {
            continue;
        }
        if syntax::is_well_formed(first.as_bytes(), &dialect)
            || syntax::is_well_formed(File::open(path)?, &dialect)
        {
            return Ok(true);
        }
    }
    Ok(false)
}
