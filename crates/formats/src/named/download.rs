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
use ureq::{Agent, Proxy, Timeout};

use self::Failure::{Lasting, Passing};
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
enum Failure {
    Lasting(String),
    /// With the pause that the server asked for.
    Passing(String, Option<Duration>),
}

impl Mirror {
    /// The server at this base address, behind the proxy that the usual `variable`s name.
    pub fn new(address: impl Into<String>, variable: impl Fn(&str) -> Option<String>) -> Self {
        let address = address.into();
        let scheme = address.split(':').next().unwrap_or_default();
        let names = [scheme, "all", "https", "http"].map(|it| format!("{it}_proxy"));
        let proxy = |name: &String| variable(name).or_else(|| variable(&name.to_uppercase()));
        let is_exempt = |uri: Uri| {
            matches!(uri.host(), Some("localhost" | "127.0.0.1" | "[::1]"))
                || Proxy::try_from_env().is_some_and(|proxy| proxy.is_no_proxy(&uri))
        };
        let proxy = names.iter().find_map(proxy);
        Self {
            proxy: proxy.filter(|_| !address.parse().is_ok_and(is_exempt)),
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
            .when(|failure| matches!(failure, Passing(..)))
            .notify(|failure, own| {
                if let Passing(cause, asked) = failure {
                    pause.set(asked.unwrap_or(own));
                    on_pause(cause, pause.get());
                }
            })
            .sleep(move |_| sleep(chosen.get()))
            .call()
            .map_err(|failure| match failure {
                Passing(cause, _) => format!("{cause}, in the last of {ATTEMPTS} attempts"),
                Lasting(cause) => cause,
            })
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
        let roots = roots.map(|root| Certificate::from_der(root).to_owned());
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider);
        let proxy = self.proxy.as_deref().map(Proxy::new).transpose();
        let proxy = proxy.map_err(|it| format!("cannot use the proxy in the environment: {it}"))?;
        let config = Agent::config_builder()
            .tls_config(tls.root_certs(RootCerts::from(roots)).build())
            .proxy(proxy)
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
            return Err(match retry_after(response.headers(), SystemTime::now()) {
                Some(asked) if asked > LONGEST_PAUSE => Lasting(format!(
                    "{answer}, and asks to try again in {} s",
                    asked.as_secs()
                )),
                asked => Passing(answer, asked),
            });
        } else if !status.is_success() {
            return Err(Lasting(answer));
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
        .map_err(Lasting)
    }

    fn explain(&self, error: ureq::Error) -> Failure {
        use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
        let breaks = [
            UnexpectedEof,
            ConnectionReset,
            ConnectionAborted,
            BrokenPipe,
        ];
        let is_distrust = |error: &io::Error| {
            let cause = error.get_ref().and_then(|cause| cause.downcast_ref());
            matches!(cause, Some(rustls::Error::InvalidCertificate(_)))
        };
        let route = (self.proxy.as_ref()).map_or("", |_| " (through the proxy in the environment)");
        let (whole, silent) = (TIME_TO_FINISH.as_secs(), self.patience.as_secs());
        match error {
            ureq::Error::Timeout(Timeout::Global) => Lasting(format!("it took over {whole} s")),
            ureq::Error::Timeout(_) => {
                Passing(format!("the server was silent for {silent} s{route}"), None)
            }
            ureq::Error::Io(error) if is_distrust(&error) => {
                let unread = rustls_native_certs::load_native_certs().errors;
                let unread: String = unread.iter().map(|cause| format!("; {cause}")).collect();
                Lasting(format!(
                    "{error}{unread}; if your network has its own certificate authority, name its \
                     PEM file in SSL_CERT_FILE"
                ))
            }
            ureq::Error::Io(error) if breaks.contains(&error.kind()) => {
                Passing(format!("{error}{route}"), None)
            }
            other => Lasting(format!("{other}{route}")),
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
