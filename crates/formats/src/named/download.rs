//! Bounded, checked downloads that outlast a busy server.

use std::cell::Cell;
use std::io::{self, Read};
use std::rc::Rc;
use std::sync::Arc;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use backon::{BlockingRetryable, ExponentialBuilder};
use ureq::http::{HeaderMap, StatusCode, Uri, header};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

use super::catalogue::DataFile;
use crate::files::copy_and_hash;

const ATTEMPTS: usize = 4;
const TIME_TO_FINISH: Duration = Duration::from_secs(900);
/// A server that asks for a longer pause is given up on.
const LONGEST_PAUSE: Duration = Duration::from_secs(120);

/// A server that has the named data sets, and the way to it.
#[derive(Debug, Clone)]
pub struct Mirror {
    pub(super) address: String,
    proxy: Option<String>,
    /// How long the server may stay silent.
    pub(super) patience: Duration,
    /// The pause after the first failure, which then doubles, unless the server names one.
    pub(super) first_pause: Duration,
}

/// Why one request failed, and whether another may fare better.
struct Failure {
    cause: String,
    is_passing: bool,
    /// The pause that the server asked for.
    asked: Option<Duration>,
}

fn failure(cause: String, is_passing: bool) -> Failure {
    Failure {
        cause,
        is_passing,
        asked: None,
    }
}

impl Mirror {
    /// The server at this base address, behind the proxy that the usual `variable`s name.
    pub fn new(address: impl Into<String>, variable: impl Fn(&str) -> Option<String>) -> Self {
        let address = address.into();
        let schemes = if address.starts_with("http:") {
            ["http", "all", "https"]
        } else {
            ["https", "all", "http"]
        };
        let names = schemes.map(|scheme| format!("{scheme}_proxy"));
        let proxy = |name: &String| variable(name).or_else(|| variable(&name.to_uppercase()));
        let is_exempt = |uri: Uri| {
            matches!(uri.host(), Some("localhost" | "127.0.0.1" | "[::1]"))
                || Proxy::try_from_env().is_some_and(|proxy| proxy.is_no_proxy(&uri))
        };
        Self {
            proxy: names
                .iter()
                .find_map(proxy)
                .filter(|_| !address.parse().is_ok_and(is_exempt)),
            address,
            patience: Duration::from_secs(20),
            first_pause: Duration::from_secs(1),
        }
    }

    /// The content at `url`, if it is exactly `file`; otherwise what went wrong.
    pub(super) fn get(
        &self,
        url: &str,
        file: &DataFile,
        on_pause: &mut dyn FnMut(&str, Duration),
    ) -> Result<Vec<u8>, String> {
        let agent = self.agent()?;
        let pauses = ExponentialBuilder::new().with_min_delay(self.first_pause);
        let pause = Rc::new(Cell::new(Duration::ZERO));
        let chosen = Rc::clone(&pause);
        (|| self.request(&agent, url, file))
            .retry(pauses.with_max_times(ATTEMPTS - 1))
            .when(|failure| failure.is_passing && failure.asked <= Some(LONGEST_PAUSE))
            .notify(|failure, own| {
                pause.set(failure.asked.unwrap_or(own));
                on_pause(&failure.cause, pause.get());
            })
            .sleep(move |_| sleep(chosen.get()))
            .call()
            .map_err(
                |Failure {
                     cause,
                     is_passing,
                     asked,
                 }| match asked {
                    Some(asked) if asked > LONGEST_PAUSE => {
                        format!("{cause}, and asks to try again in {} s", asked.as_secs())
                    }
                    _ if is_passing => format!("{cause}, in the last of {ATTEMPTS} attempts"),
                    _ => cause,
                },
            )
    }

    fn agent(&self) -> Result<Agent, String> {
        #[allow(
            deprecated,
            reason = "ring lacks post-quantum key exchange, which public files with known hashes do \
                      not need, and it compiles far faster than AWS-LC"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let own = rustls_native_certs::load_native_certs().certs;
        let roots = webpki_root_certs::TLS_SERVER_ROOT_CERTS.iter().chain(&own);
        let tls = TlsConfig::builder()
            .unversioned_rustls_crypto_provider(provider)
            .root_certs(RootCerts::from(
                roots.map(|root| Certificate::from_der(root).to_owned()),
            ));
        let proxy = self.proxy.as_deref().map(Proxy::new).transpose();
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .proxy(
                proxy
                    .map_err(|cause| format!("cannot use the proxy in the environment: {cause}"))?,
            )
            .http_status_as_error(false)
            .timeout_resolve(Some(self.patience))
            .timeout_connect(Some(self.patience))
            .timeout_per_read(Some(self.patience))
            .timeout_global(Some(TIME_TO_FINISH));
        Ok(config.build().new_agent())
    }

    fn request(&self, agent: &Agent, url: &str, file: &DataFile) -> Result<Vec<u8>, Failure> {
        let response = agent.get(url).call().map_err(|error| self.explain(error))?;
        let status = response.status();
        let answer = format!("the server answered {status}");
        if status == StatusCode::TOO_MANY_REQUESTS || status.is_server_error() {
            let asked = retry_after(response.headers(), SystemTime::now());
            return Err(Failure {
                asked,
                ..failure(answer, true)
            });
        } else if !status.is_success() {
            return Err(failure(answer, false));
        }
        let body = response.into_body().into_reader().take(file.bytes + 1);
        let mut bytes = Vec::new();
        let hash = copy_and_hash(body, &mut bytes).map_err(|error| self.explain(error.into()))?;
        if bytes.len() as u64 > file.bytes {
            Err(format!("found more than the expected {} bytes", file.bytes))
        } else if hash != file.sha256 {
            let expected = file.sha256;
            Err(format!("found the SHA-256 {hash}, expected {expected}"))
        } else {
            Ok(bytes)
        }
        .map_err(|cause| failure(cause, false))
    }

    fn explain(&self, error: ureq::Error) -> Failure {
        use io::ErrorKind::{
            BrokenPipe, ConnectionAborted, ConnectionReset, TimedOut, UnexpectedEof,
        };
        let is_distrust = |error: &io::Error| {
            let cause = error.get_ref().and_then(|cause| cause.downcast_ref());
            matches!(cause, Some(rustls::Error::InvalidCertificate(_)))
        };
        let route = if self.proxy.is_some() {
            " (through the proxy in the environment)"
        } else {
            ""
        };
        match error {
            ureq::Error::Timeout(ureq::Timeout::Global) => failure(
                format!("it took more than {} s", TIME_TO_FINISH.as_secs()),
                false,
            ),
            ureq::Error::Timeout(_) => failure(
                format!(
                    "the server was silent for {} s{route}",
                    self.patience.as_secs()
                ),
                true,
            ),
            ureq::Error::Io(error) if is_distrust(&error) => {
                let unread = rustls_native_certs::load_native_certs().errors;
                let unread: String = unread.iter().map(|cause| format!("; {cause}")).collect();
                let remedy = "if your network has its own certificate authority, name its PEM file in SSL_CERT_FILE";
                failure(format!("{error}{unread}; {remedy}"), false)
            }
            ureq::Error::Io(error) => {
                let is_break = matches!(
                    error.kind(),
                    UnexpectedEof | ConnectionReset | ConnectionAborted | BrokenPipe | TimedOut
                );
                failure(format!("{error}{route}"), is_break)
            }
            other => failure(format!("{other}{route}"), false),
        }
    }
}

/// The pause in `Retry-After`, which is seconds or a date (RFC 9110, section 10.2.3).
pub(super) fn retry_after(headers: &HeaderMap, now: SystemTime) -> Option<Duration> {
    let text = |name| Some(headers.get(name)?.to_str().ok()?.trim());
    let date = |name| httpdate::parse_http_date(text(name)?).ok();
    if let Ok(seconds) = text(header::RETRY_AFTER)?.parse() {
        return Some(Duration::from_secs(seconds));
    }
    // The date is by the server's clock.
    let now = date(header::DATE).unwrap_or(now);
    let pause = date(header::RETRY_AFTER)?.duration_since(now);
    Some(pause.unwrap_or_default())
}
