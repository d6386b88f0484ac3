//! Each compressed format: whole, in several members, cut short and damaged.

use std::io::{self, Read, Write};

use fastrand::Rng;
use lzma_rust2::{LzmaOptions, LzmaWriter, XzOptions, XzWriter};
use verdict_cnf::dimacs::{Strictness, read};
use verdict_cnf::input::Compression::{self, Bzip2, Gzip, Lzma, Xz, Zstd};
use verdict_cnf::input::{Error, decompress};

use crate::support::*;

const FORMATS: [Compression; 5] = [Gzip, Xz, Lzma, Bzip2, Zstd];

fn compress(format: Compression, content: &[u8]) -> Vec<u8> {
    fn fill<W: Write>(mut writer: W, content: &[u8]) -> W {
        writer.write_all(content).unwrap();
        writer
    }
    let out = Vec::new();
    match format {
        Gzip => fill(flate2::write::GzEncoder::new(out, flate2::Compression::fast()), content).finish(),
        Xz => fill(XzWriter::new(out, XzOptions::with_preset(0)).unwrap(), content).finish(),
        Lzma => fill(LzmaWriter::new_use_header(out, &LzmaOptions::with_preset(0), None).unwrap(), content)
            .finish(),
        Bzip2 => fill(bzip2::write::BzEncoder::new(out, bzip2::Compression::fast()), content).finish(),
        _ => Ok(ruzstd::encoding::compress_to_vec(content, ruzstd::encoding::CompressionLevel::Fastest)),
    }
    .unwrap()
}

fn content(source: impl Read) -> Result<Vec<u8>, Error> {
    let mut content = Vec::new();
    decompress(source)?.read_to_end(&mut content)?;
    Ok(content)
}

/// A file whose reader stops before the end, at the `%`.
fn sample() -> Vec<u8> {
    [&written(&random_formula(&mut Rng::with_seed(1), 12))[..], b"%\n0\nend"].concat()
}

#[test]
fn every_format_reads_like_the_plain_file() {
    let cnf = random_formula(&mut Rng::with_seed(2), 7000);
    let utf16: Vec<u8> = "p cnf 1 1\r\n-1 0\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for format in FORMATS {
        assert!(read_clean(compress(format, &written(&cnf))).cnf == cnf, "{format}");
        assert_eq!(read_clean(compress(format, &utf16)).cnf, formula(&[&[-1]], &[]));
        assert!(refusal(compress(format, b"")).to_string().contains("empty"), "{format}");
    }
}

#[test]
fn members_follow_one_another() {
    for format in [Gzip, Xz, Bzip2, Zstd] {
        let bytes =
            ["", "p cnf 12 2\n1", "", "2 0\n-1 0\n"].map(|part| compress(format, part.as_bytes())).concat();
        assert_eq!(read_clean(bytes).cnf, formula(&[&[12], &[-1]], &[]), "{format}");
    }
    let skippable = b"\x50\x2a\x4d\x18\x03\0\0\0abc";
    assert_eq!(content(&[skippable, &compress(Zstd, b"text")[..], skippable].concat()[..]).unwrap(), b"text");
}

#[test]
fn binary_content_is_left_alone() {
    let every_byte: Vec<u8> = (0..=255).rev().collect();
    for format in FORMATS {
        let bytes = compress(format, &every_byte);
        assert_eq!(decompress(&bytes[..]).unwrap().compression(), Some(format));
        assert_eq!(content(Trickle::new(&bytes, 1)).unwrap(), every_byte);
    }
    for plain in [&every_byte[..], b"", b"a\0", b"a\0d\x02\0a\x04\0a\x06\0a\0", b"BZh1 or BZh2"] {
        assert_eq!(content(Trickle::new(plain, 1)).unwrap(), plain);
    }
}

#[test]
fn every_cut_is_noticed() {
    for format in FORMATS {
        let bytes = compress(format, &sample());
        for length in 1..bytes.len() {
            let error = read(&bytes[..length], Strictness::Relaxed).unwrap_err().to_string();
            // A few bytes do not show the format yet.
            assert!(
                length < 10 || error.contains(&format!("{format} data ends too early")),
                "{length}: {error}"
            );
        }
    }
}

#[test]
fn damage_never_gives_another_formula() {
    let expected = read_as(sample(), Strictness::Normal).unwrap();
    // lzma has no checksum.
    for format in [Gzip, Xz, Bzip2, Zstd] {
        let mut bytes = compress(format, &sample());
        for offset in 10..bytes.len() {
            bytes[offset] ^= 4;
            match read(&bytes[..], Strictness::Relaxed) {
                Ok(dimacs) => assert_eq!(dimacs, expected),
                Err(error) => assert!(error.to_string().contains("damaged"), "{format} at {offset}: {error}"),
            }
            bytes[offset] ^= 4;
        }
    }
}

#[test]
fn trailing_data_is_refused() {
    for format in FORMATS {
        let bytes = [&compress(format, b"1 0\n")[..], b"-1 0\n-1 0\n-1 0\n"].concat();
        assert!(refusal(bytes).to_string().contains("damaged"), "{format}");
    }
}

#[test]
fn a_failed_read_is_not_blamed_on_the_data() {
    for format in FORMATS {
        let bytes = compress(format, &sample());
        for length in [20, bytes.len() / 2, bytes.len()] {
            let error = content(bytes[..length].chain(Broken)).unwrap_err();
            assert!(matches!(&error, Error::Io(error) if error.kind() == io::ErrorKind::TimedOut), "{error}");
        }
    }
}

#[test]
fn a_header_may_ask_for_a_huge_window() {
    let mut lzma = compress(Lzma, b"text");
    lzma[1..5].copy_from_slice(&(1u32 << 31).to_le_bytes());
    assert_eq!(content(&lzma[..]).unwrap(), b"text");
    // Two frames, each with a window of 2 GiB and one stored block.
    assert_eq!(content(&b"\x28\xb5\x2f\xfd\0\xa8\x11\0\0ab".repeat(2)[..]).unwrap(), b"abab");
}
