//! Named data sets that are not at hand.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::Arc;

use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::scratch::{Scratch, assert_says, finish};

const CORNELL: &str = "[networks.Cornell]\ndataset = 'cornell'";

#[test]
fn offline_the_error_says_which_files_to_put_where() {
    let scratch = Scratch::with_config(CORNELL);
    for arguments in ["s.toml", "data fetch cornell", "inspect cornell"] {
        let printed = scratch.fail(arguments, 1);
        assert_says(&printed, "To work offline, put these files into");
        assert_says(&printed, "cornell.content");
    }
    assert_says(&scratch.run("data list"), "not downloaded");
}

#[test]
fn a_dry_run_downloads_nothing() {
    assert_says(
        &Scratch::with_config(CORNELL).run("s.toml --dry-run"),
        "would be downloaded",
    );
}

#[test]
fn a_copy_that_differs_from_the_published_files_is_used_with_a_warning() {
    let scratch = Scratch::with_config(CORNELL);
    scratch.write("data/cornell/cornell.cites", "a b\n");
    scratch.write("data/cornell/cornell.content", "a\t1\t0\tx\nb\t0\t1\ty\n");
    assert_says(
        &scratch.run("s.toml --data-dir data --out out"),
        "differs from the published file",
    );
    assert_eq!(scratch.rows("out/runs.csv")[0]["node_count"], "2");
}

/// Serves two connections over TLS, with a certificate of its own, and has no files.
fn serve_with_own_certificate() -> (String, String) {
    let made = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let key = PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
    #[allow(deprecated, reason = "the client uses ring too")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = ServerConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_single_cert(vec![made.cert.der().clone()], key.into());
    let config = Arc::new(config.unwrap());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mirror = format!("https://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for socket in listener.incoming().take(2) {
            let connection = ServerConnection::new(config.clone()).unwrap();
            let mut stream = StreamOwned::new(connection, socket.unwrap());
            let lines = BufReader::new(&mut stream).lines().map_while(Result::ok);
            if lines.take_while(|line| !line.is_empty()).count() > 0 {
                let answer = b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n";
                stream.write_all(answer).unwrap();
            }
        }
    });
    (mirror, made.cert.pem())
}

#[test]
fn a_server_is_trusted_only_once_its_certificate_is_named() {
    let (mirror, certificate) = serve_with_own_certificate();
    let scratch = Scratch::new();
    scratch.write("own.pem", certificate);
    let fetch = |file: &str| {
        let mut command = scratch.command("data fetch cornell");
        command.env("PSBPG_MIRROR", &mirror);
        finish(command.env("SSL_CERT_FILE", file), 1)
    };
    let refused = fetch("absent.pem");
    assert_says(&refused, "absent.pem");
    assert_says(&refused, "name its PEM file in SSL_CERT_FILE");
    assert_says(&fetch("own.pem"), "the server answered 404");
}

/// A proxy on this machine, which gives the first bytes that it gets and hangs up.
fn proxy() -> (String, std::sync::mpsc::Receiver<[u8; 3]>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let (mut socket, mut start) = (listener.accept().unwrap().0, [0; 3]);
        std::io::Read::read_exact(&mut socket, &mut start).unwrap();
        sender.send(start).unwrap();
        drop(listener);
    });
    (address, receiver)
}

#[test]
fn a_socks_proxy_is_used_unless_the_scheme_has_its_own() {
    for has_own in [false, true] {
        let ((socks, socks_heard), (own, own_heard)) = (proxy(), proxy());
        let scratch = Scratch::new();
        let mut command = scratch.command("data fetch cornell");
        for name in ["https_proxy", "all_proxy", "no_proxy"] {
            command.env_remove(name).env_remove(name.to_uppercase());
        }
        // Only 127.0.0.1 is exempt from proxies.
        command.env("PSBPG_MIRROR", "https://127.0.0.2:1");
        command.env("ALL_PROXY", format!("socks5h://{socks}"));
        command.envs(has_own.then(|| ("HTTPS_PROXY", format!("http://{own}"))));
        assert_says(&finish(&mut command, 1), "through the proxy");
        assert_eq!(own_heard.try_recv().ok(), has_own.then_some(*b"CON"));
        assert_eq!(
            socks_heard.try_recv().ok().map(|start| start[0]),
            (!has_own).then_some(5)
        );
    }
}
