//! Encodings, compression, limits and progress.

use encoding_rs::{WINDOWS_1251, WINDOWS_1252};
use psbpg_formats::{read_text, write_atomically};

use crate::support::{csv, file, gzip};

const LINKS: &str = "source,target\r\nJosé,Zoë\r\n";

#[test]
fn every_encoding_gives_the_same_text() {
    let marked = format!("\u{feff}{LINKS}");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let files = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(LINKS, u16::to_le_bytes),
        utf16(LINKS, u16::to_be_bytes),
        WINDOWS_1252.encode(LINKS).0.into_owned(),
        gzip(utf16(&marked, u16::to_le_bytes)),
        [gzip(&LINKS[..9]), gzip(&LINKS[9..])].concat(),
    ];
    for bytes in files {
        let case = csv(bytes);
        assert_eq!(case.links(), "José-Zoë");
        assert_eq!(
            read_text(case.path("links.csv")).unwrap(),
            "source,target\nJosé,Zoë\n"
        );
    }
}

#[test]
fn a_code_page_is_never_guessed_in_silence() {
    csv(WINDOWS_1252.encode(LINKS).0).notes("gives \"é\". If that is wrong, use --encoding");
    let russian = csv(WINDOWS_1251.encode("a,b\nb,Анна\n").0);
    russian.notes("--encoding");
    let names = csv(WINDOWS_1251.encode("Анна Петрова,Борис Иванов\n").0);
    assert_eq!(names.links(), "Анна Петрова-Борис Иванов");
    assert_eq!(
        russian
            .set("encoding", "cp1251")
            .attributes("id,x\nАнна,1\n")
            .profiles(),
        "Анна[x]"
    );
    csv(b"a,\xff\nJos\xc3\xa9,Zo\xc3\xab\n").fails(&["line 1", "stray bytes"]);
}

#[test]
fn characters_and_line_ends_may_straddle_the_chunks() {
    for padding in 65_526..65_538 {
        let text = format!("# {}\r\né,b\r\nb\r\n", "x".repeat(padding));
        csv(&text).set("delimiter", ",").fails(&["line 3"]);
        assert_eq!(csv(text.replace("\nb", "\nb,c")).links(), "b-c b-é");
    }
}

#[test]
fn what_is_not_text_is_named() {
    csv(b"\xd0\xcf\x11\xe0 and so on").fails(&["Excel", "CSV"]);
    csv(b"a,b\nb,c\nc,d\nd,e\ne,\0\n").fails(&["line 5", "zero byte"]);
    csv(&gzip(LINKS.repeat(9))[..30]).fails(&["cut short"]);
    let case = csv("");
    assert!(
        read_text(case.path("absent"))
            .unwrap_err()
            .to_string()
            .contains("absent")
    );
    assert!(
        read_text(case.path(""))
            .unwrap_err()
            .to_string()
            .contains("folder")
    );
}

#[test]
fn limits_are_stated() {
    let endless = gzip("x".repeat(1 << 20)).repeat(66);
    csv(&endless).fails(&["line 1", "limit of 64 MiB"]);
    csv([gzip("<graphml>"), endless].concat()).fails(&["limit of 64 MiB"]);
    csv(",".repeat(1_000_010))
        .set("delimiter", ",")
        .fails(&["limit of 1000000"]);
    file("x.gml", "graph [ ".repeat(200)).fails(&["limit of 100"]);
    file("x.xml", "<graphml>".repeat(200)).fails(&["limit of 100"]);
    csv("*Vertices 1000000000000\n").fails(&["line 1", "limit is 20000000"]);
    csv("%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 1\n")
        .fails(&["line 2", "limit"]);
    csv("%%MatrixMarket matrix coordinate real general\n2 2 1000000000000\n1 2 1\n")
        .fails(&["cut short"]);
}

#[test]
fn progress_rises_to_the_size_of_the_files() {
    let case = csv("a,b\n".repeat(50_000)).attributes("id,x\na,1\n");
    let mut seen = Vec::new();
    case.reader
        .read_observed(&case.sources, &mut |done, total| seen.push((done, total)))
        .unwrap();
    assert!(seen.is_sorted() && seen.len() > 3 && seen.iter().all(|&(_, total)| total == 200_009));
    assert_eq!(seen.last(), Some(&(200_009, 200_009)));
}

#[test]
fn a_failed_write_keeps_the_old_file() {
    let case = csv("old");
    let path = case.path("links.csv");
    write_atomically(&path, |out| {
        out.write_all(b"new")
            .and(Err(std::io::Error::other("full")))
    })
    .unwrap_err();
    assert_eq!(read_text(path).unwrap(), "old");
    assert_eq!(case.path("").read_dir().unwrap().count(), 1);
}
