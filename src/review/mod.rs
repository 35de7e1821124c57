//! Serves an output folder to the reviewer's own browser, and rebuilds a sheet when it is corrected.

mod desk;

use crate::Error;
use desk::Desk;
use std::io::Read;
use std::net::Ipv4Addr;
use std::path::{Component, Path, PathBuf};
use tiny_http::{Header, Method, Request, Response, ResponseBox, Server};

/// Bytes: far more than the most changes that a sheet may have.
const LARGEST_BODY: u64 = 1 << 20;

/// The review pages of an output folder, served on the loopback interface only.
///
/// ```no_run
/// let review = scan2solid::Review::open("out", 0)?;
/// println!("Open {}", review.url());
/// review.serve();
/// # Ok::<(), scan2solid::Error>(())
/// ```
pub struct Review {
    server: Server,
    port: u16,
    desk: Desk,
}

/// An HTTP status and its reason in words.
type Refusal = (u16, String);

fn with(response: ResponseBox, name: &str, value: &str) -> ResponseBox {
    Header::from_bytes(name, value).into_iter().fold(response, Response::with_header)
}

/// The path that a URL names within the folder, unless it tries to leave.
fn within(url: &str) -> Option<PathBuf> {
    let path = url.split('?').next()?.strip_prefix('/')?;
    let path = PathBuf::from(percent_encoding::percent_decode_str(path).decode_utf8().ok()?.as_ref());
    path.components().all(|part| matches!(part, Component::Normal(_))).then_some(path)
}

impl Review {
    /// Listens on a port, or on any free one for 0.
    pub fn open(out: impl AsRef<Path>, port: u16) -> Result<Self, Error> {
        let desk = Desk::open(out.as_ref())?;
        let refusal = |cause| Error::Request {
            path: out.as_ref().into(),
            cause: format!("cannot listen on port {port}: {cause}"),
        };
        let server = Server::http((Ipv4Addr::LOCALHOST, port)).map_err(refusal)?;
        Ok(Self { port: server.server_addr().to_ip().map_or(port, |address| address.port()), server, desk })
    }

    /// The address of the list of sheets.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    /// Whether a request is from our own pages. Another site's could send one, by its own name or by ours.
    fn is_ours(&self, request: &Request) -> bool {
        let header = |name| request.headers().iter().find(|own| own.field.equiv(name)).map(|own| own.value.as_str());
        let host = header("Host")
            .filter(|host| ["127.0.0.1", "localhost"].iter().any(|name| *host == format!("{name}:{}", self.port)));
        host.is_some_and(|host| match header("Origin") {
            Some(origin) => origin == format!("http://{host}"),
            None => *request.method() == Method::Get,
        })
    }

    fn file(&self, path: &Path) -> Option<ResponseBox> {
        let file = self
            .desk
            .inside(if path == Path::new("") { Path::new("index.html") } else { path })
            .filter(|file| file.is_file())?;
        let kind = match file.extension().and_then(|kind| kind.to_str()) {
            Some("html") => "text/html; charset=utf-8",
            Some("svg") => "image/svg+xml",
            Some("png") => "image/png",
            Some("json") => "application/json",
            _ => "application/octet-stream",
        };
        Some(with(Response::from_file(std::fs::File::open(file).ok()?).boxed(), "Content-Type", kind))
    }

    fn answer(&mut self, request: &mut Request) -> Result<ResponseBox, Refusal> {
        let missing = || (404, "There is no such page.".to_string());
        if !self.is_ours(request) {
            return Err((403, format!("Only the pages at {} may ask this.", self.url())));
        }
        let path = within(request.url()).ok_or_else(missing)?;
        let sheet = path.parent().and_then(|folder| self.desk.sheet(folder));
        match (request.method(), sheet) {
            (Method::Post, Some(sheet)) if path.ends_with(crate::corrections::FILE) => {
                let mut body = Vec::new();
                request
                    .as_reader()
                    .take(LARGEST_BODY)
                    .read_to_end(&mut body)
                    .map_err(|error| (400, error.to_string()))?;
                self.desk.correct(sheet, &body).map_err(|cause| (400, cause))?;
                Ok(Response::empty(204).boxed())
            }
            (Method::Get, Some(sheet)) if path.ends_with("next") => {
                Ok(with(Response::empty(303).boxed(), "Location", &self.desk.after(sheet)))
            }
            (Method::Get, _) => self.file(&path).ok_or_else(missing),
            _ => Err(missing()),
        }
    }

    /// Answers requests, one at a time, until the program is stopped.
    pub fn serve(mut self) {
        while let Ok(mut request) = self.server.recv() {
            let refused = |(status, reason): Refusal| Response::from_string(reason).with_status_code(status).boxed();
            let response = self.answer(&mut request).unwrap_or_else(refused);
            let guards =
                [("Cache-Control", "no-store"), ("X-Frame-Options", "DENY"), ("X-Content-Type-Options", "nosniff")];
            // A browser that has gone away is no reason to stop.
            request
                .respond(guards.into_iter().fold(response, |response, (name, value)| with(response, name, value)))
                .ok();
        }
    }
}
