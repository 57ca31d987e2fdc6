use std::fs;

use super::encoding::{DecodeError, decode};
use super::*;

const ENCODINGS: [Encoding; 7] = [
    Encoding::Utf8 { bom: false },
    Encoding::Utf8 { bom: true },
    Encoding::Utf16 { big_endian: false, bom: false },
    Encoding::Utf16 { big_endian: false, bom: true },
    Encoding::Utf16 { big_endian: true, bom: false },
    Encoding::Utf16 { big_endian: true, bom: true },
    Encoding::Windows1252,
];

#[test]
fn every_encoding_is_recognized() {
    let text = "machine état {\r\n  state “€”\r}\n";
    for encoding in ENCODINGS {
        let bytes = encoding.encode(text).unwrap().into_owned();
        assert_eq!(decode(bytes), Ok((text.to_owned(), encoding)));
    }
}

#[test]
fn unmarked_utf16_is_recognized_in_other_scripts() {
    let text = "// 一个遗传调控网络的模型，一共有两个状态😀\nmachine 基因 { state 开 }";
    for big_endian in [false, true] {
        let encoding = Encoding::Utf16 { big_endian, bom: false };
        let bytes = encoding.encode(text).unwrap().into_owned();
        assert_eq!(decode(bytes), Ok((text.to_owned(), encoding)));
    }
}

#[test]
fn doubtful_bytes_are_refused_with_the_cause() {
    let cases: [(&[u8], DecodeError); 7] = [
        (b"\xc3\xa9\r\n\r\xe9", DecodeError::Mixed { line: 3 }),
        (b"\xef\xbb\xbf\xe9", DecodeError::Mixed { line: 1 }),
        (b"\xff\xfea\0b", DecodeError::DamagedUtf16),
        (b"\xff\xfe\x00\xd8a\0", DecodeError::DamagedUtf16),
        (b"\xff\xfe\0\0a\0\0\0", DecodeError::Utf32),
        (b"a\0\0\0b\0\0\0", DecodeError::Utf32),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", DecodeError::Binary),
    ];
    for (bytes, cause) in cases {
        assert_eq!(decode(bytes.to_vec()), Err(cause));
    }
}

#[test]
fn a_two_byte_encoding_is_not_called_a_mixture() {
    let texts = [
        (encoding_rs::GBK, "\n// 状态机的模型"),
        (encoding_rs::GBK, "\n// 模 状态机"),
        (encoding_rs::EUC_JP, "\n// 状態遷移の模型"),
        (encoding_rs::EUC_KR, "\n// 초기 상태 기계"),
    ];
    for (encoding, text) in texts {
        let bytes = encoding.encode(text).0.into_owned();
        assert_eq!(decode(bytes), Err(DecodeError::Unknown { line: 2 }), "{text}");
    }
}

#[test]
fn whatever_decodes_is_saved_byte_for_byte() {
    let pieces: [&[u8]; 10] = [
        b"a",
        b"\0",
        b"a\0",
        b"\n",
        b"\xe9",
        b"\x81",
        b"\xc3\xa9",
        b"\xff\xfe",
        b"\xfe\xff",
        b"\xef\xbb\xbf",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let bytes: Vec<u8> =
            (0..random.usize(..7)).flat_map(|_| random.choice(pieces).unwrap()).copied().collect();
        if let Ok((text, encoding)) = decode(bytes.clone()) {
            assert_eq!(encoding.encode(&text).unwrap(), bytes);
        }
    }
}

#[test]
fn a_character_that_the_encoding_lacks_leaves_the_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.arena");
    fs::write(&path, b"\xe9").unwrap();
    let error = write(&path, "→", Encoding::Windows1252).unwrap_err();
    assert!(error.to_string().contains("Windows-1252"));
    assert_eq!(fs::read(&path).unwrap(), b"\xe9");
}

#[test]
fn the_search_is_sorted_and_skips_what_is_hidden() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["b.arena", "a.arena/c.ARENA", ".hidden/d.arena", "e.txt"] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "").unwrap();
    }
    let found: Vec<_> = models_under(folder.path()).map(Result::unwrap).collect();
    assert_eq!(found, ["a.arena/c.ARENA", "b.arena"].map(|name| folder.path().join(name)));
}

#[cfg(unix)]
#[test]
fn the_analysis_sees_models_and_folders_through_links() {
    use crate::analysis::FileSystem;

    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| canonical_path(folder.path()).join(name);
    fs::create_dir(path("real")).unwrap();
    fs::write(path("a.arena"), "// a").unwrap();
    fs::write(path("notes.txt"), "").unwrap();
    std::os::unix::fs::symlink("real", path("link")).unwrap();
    let mut names = RealFileSystem.list(folder.path());
    names.sort();
    assert_eq!(names, ["a.arena", "link/", "real/"]);
    assert_eq!(canonical_path(&path("link/gone/../b.arena")), path("real/b.arena"));
    assert!(RealFileSystem.has(&path("a.arena")) && !RealFileSystem.has(&path("b.arena")));
    assert_eq!(RealFileSystem.read(&path("a.arena")).as_deref(), Ok("// a"));
    assert_eq!(RealFileSystem.read(&path("b.arena")).unwrap_err(), "no such file or directory");
}
