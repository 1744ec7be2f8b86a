//! Downloads, from a server on this machine.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::thread::{self, JoinHandle};
use std::time::{Duration, SystemTime};

use ureq::http::HeaderMap;

use super::download::retry_after;
use super::{DataFile, Mirror, NamedDataset};

/// The hashes are the examples of FIPS 180.
static TOY: NamedDataset = NamedDataset {
    name: "toy",
    credit: "",
    terms: "",
    mirror_folder: "some/commit",
    files: &[
        DataFile {
            name: "first",
            bytes: 3,
            sha256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
        },
        DataFile {
            name: "second",
            bytes: 56,
            sha256: "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1",
        },
    ],
};
const SECOND: &str = "abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq";

/// Ends an answer after which the server stays silent until the client leaves.
const STALL: &str = "…";

/// Gives each answer to one request, and returns the paths that were asked for.
fn serve(answers: Vec<String>) -> (String, JoinHandle<Vec<String>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mirror = format!("http://{}/", listener.local_addr().unwrap());
    let answer = move |answer: String| {
        let (mut stream, _) = listener.accept().unwrap();
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let sent = answer.trim_end_matches(STALL);
        stream.write_all(sent.as_bytes()).unwrap();
        if answer.ends_with(STALL) {
            let _ = stream.read(&mut [0]);
        }
        request[0].split(' ').nth(1).unwrap().to_owned()
    };
    let server = thread::spawn(|| answers.into_iter().map(answer).collect());
    (mirror, server)
}

fn answer(status: &str, length: usize, body: &str) -> String {
    format!("HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}")
}

fn ok(body: &str) -> String {
    answer("200 OK", body.len(), body)
}

fn busy(status: &str, pause: &str) -> String {
    answer(&format!("{status}\r\nRetry-After: {pause}"), 0, "")
}

fn fetch(cache: &tempfile::TempDir, address: &str) -> Result<std::path::PathBuf, crate::Error> {
    TOY.fetch(cache, &Mirror::new(address, |_| None), &mut |_, _| {})
}

/// The outcome of fetching with short pauses, and each pause's cause and milliseconds.
fn fetch_hastily(answers: Vec<String>) -> (Result<(), String>, Vec<(String, u128)>) {
    let cache = tempfile::tempdir().unwrap();
    let (address, server) = serve(answers);
    let mut mirror = Mirror::new(address, |_| None);
    mirror.patience = Duration::from_secs(2);
    mirror.first_pause = Duration::from_millis(1);
    let mut pauses = Vec::new();
    let outcome = TOY.fetch(&cache, &mirror, &mut |cause, pause| {
        pauses.push((cause.to_owned(), pause.as_millis()));
    });
    let outcome = outcome.map(|folder| assert!(TOY.mismatches(folder).is_empty()));
    server.join().unwrap();
    (outcome.map_err(|error| error.to_string()), pauses)
}

#[test]
fn a_busy_server_and_a_stalled_or_broken_file_are_tried_again() {
    let (outcome, pauses) = fetch_hastily(vec![
        busy("429 Too Many Requests", "1"),
        answer("503 Service Unavailable", 0, ""),
        ok("abc"),
        answer("200 OK", 56, "abc") + STALL,
        answer("200 OK", 56, "abc"),
        ok(SECOND),
    ]);
    assert_eq!(outcome, Ok(()));
    assert!(pauses.iter().map(|pause| pause.1).eq([1000, 2, 1, 2]));
    assert_eq!(pauses[0].0, "the server answered 429 Too Many Requests");
    assert_eq!(pauses[2].0, "the server was silent for 2 s");
}

#[test]
fn a_break_or_a_stall_before_the_headers_is_tried_again() {
    let breaks = ["", STALL, "HTTP/1.1 200"].map(String::from);
    let (outcome, pauses) = fetch_hastily([&breaks[..], &[ok("abc"), ok(SECOND)]].concat());
    assert_eq!((outcome, pauses.len()), (Ok(()), 3));
}

#[test]
fn a_server_that_keeps_failing_is_given_up_on() {
    let (outcome, pauses) = fetch_hastily(vec![answer("502 Bad Gateway", 0, ""); 4]);
    let message = outcome.unwrap_err();
    assert!(message.contains("502 Bad Gateway, in the last of 4 attempts"));
    assert!(pauses.iter().map(|pause| pause.1).eq([1, 2, 4]));
}

#[test]
fn a_pause_is_seconds_or_a_date_by_the_servers_clock() {
    const LATER: &str = "Thu, 01 Jan 1970 00:01:30 GMT";
    let pause = |lines: &[(&'static str, &str)]| {
        let mut headers = HeaderMap::new();
        for &(name, value) in lines {
            headers.insert(name, value.parse().unwrap());
        }
        retry_after(&headers, SystemTime::UNIX_EPOCH).map(|pause| pause.as_secs())
    };
    assert_eq!(pause(&[("retry-after", "7")]), Some(7));
    assert_eq!(pause(&[("retry-after", LATER)]), Some(90));
    let at = |date| pause(&[("retry-after", LATER), ("date", date)]);
    assert_eq!(at("Thu, 01 Jan 1970 00:01:00 GMT"), Some(30));
    assert_eq!(at("Thu, 01 Jan 1970 00:02:00 GMT"), Some(0));
    assert_eq!(pause(&[("retry-after", "soon")]), None);
}

#[test]
fn only_missing_or_damaged_files_are_downloaded() {
    let cache = tempfile::tempdir().unwrap();
    assert_eq!(TOY.locate(&[&cache]), None);
    let (mirror, server) = serve(vec![ok("abc"), ok(SECOND), ok("abc")]);
    let folder = fetch(&cache, &mirror).unwrap();
    assert_eq!(TOY.locate(&[&cache]), Some(folder.clone()));
    fetch(&cache, &mirror).unwrap();

    fs::write(folder.join("first"), "abd").unwrap();
    assert_eq!(TOY.mismatches(&folder), [&TOY.files[0]]);
    fetch(&cache, &mirror).unwrap();
    assert_eq!(fs::read_to_string(folder.join("first")).unwrap(), "abc");
    let paths = ["first", "second", "first"].map(|name| format!("/some/commit/{name}"));
    assert_eq!(server.join().unwrap(), paths);
}

#[test]
fn a_failed_download_leaves_nothing_and_says_what_to_put_where() {
    let failures = [
        (ok(&SECOND.to_uppercase()), "found the SHA-256"),
        (ok(&SECOND.repeat(2)), "more than the expected 56 bytes"),
        (answer("404 Not Found", 0, ""), "404"),
        (busy("429 Too Many Requests", "3600"), "try again in 3600 s"),
    ];
    for (failure, cause) in failures {
        let cache = tempfile::tempdir().unwrap();
        let (mirror, server) = serve(vec![ok("abc"), failure]);
        let message = fetch(&cache, &mirror).unwrap_err().to_string();
        server.join().unwrap();
        let folder = cache.path().join("toy");
        let place = folder.display();
        let remedy = format!("into {place}:\n  second  from {mirror}some/commit/second");
        assert!(message.contains(cause), "{message}");
        assert!(message.ends_with(&remedy), "{message}");
        assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
    }
}

#[test]
fn names_are_found_however_they_are_spelled() {
    let found = NamedDataset::find("Politics-UK").unwrap();
    assert_eq!(found.name(), "politicsuk");
    let refusal = NamedDataset::find("kora").unwrap_err().to_string();
    assert!(refusal.contains("cora, citeseer"));
}
