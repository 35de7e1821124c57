//! What each request is answered with.

use super::PATIENCE;
use super::desk::Desk;
use crate::corrections::form;
use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::{Method, Request, StatusCode};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// Bytes: far more than the most changes that a sheet may have.
const LARGEST_BODY: usize = 1 << 20;
/// Bytes: an A0 sheet in grey at 400 dpi, uncompressed. It may take this many times as long to arrive.
const LARGEST_UPLOAD: usize = 256 << 20;
const SLOWER: u32 = 12;

type Response = hyper::Response<Full<Bytes>>;
/// A status and its reason in words.
type Refusal = (StatusCode, String);

pub struct Site {
    pub desk: Desk,
    pub port: u16,
}

fn reply(status: StatusCode, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(Full::new(body.into()));
    *response.status_mut() = status;
    response
}

fn with(mut response: Response, name: HeaderName, value: &str) -> Response {
    response.headers_mut().extend(HeaderValue::from_str(value).ok().map(|value| (name, value)));
    response
}

/// The path that a URL names within the folder, unless it tries to leave.
fn within(url: &str) -> Option<PathBuf> {
    let path = PathBuf::from(percent_encoding::percent_decode_str(url.strip_prefix('/')?).decode_utf8().ok()?.as_ref());
    path.components().all(|part| matches!(part, Component::Normal(_))).then_some(path)
}

async fn whole(body: Incoming, largest: usize, patience: Duration) -> Result<Bytes, Refusal> {
    let too_large = || (StatusCode::PAYLOAD_TOO_LARGE, format!("A request may hold {largest} bytes at the most."));
    if body.size_hint().lower() > largest as u64 {
        return Err(too_large());
    }
    match tokio::time::timeout(patience, Limited::new(body, largest).collect()).await {
        Ok(Ok(all)) => Ok(all.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(error)) => Err((StatusCode::BAD_REQUEST, error.to_string())),
        Err(_) => Err((StatusCode::REQUEST_TIMEOUT, "The request did not arrive in time.".into())),
    }
}

/// Does long work on a thread of its own, so that other requests are answered meanwhile.
async fn aside<T: Send + 'static>(work: impl FnOnce() -> Result<T, String> + Send + 'static) -> Result<T, Refusal> {
    let outcome = tokio::task::spawn_blocking(work).await;
    outcome
        .map_err(|fault| (StatusCode::INTERNAL_SERVER_ERROR, fault.to_string()))?
        .map_err(|cause| (StatusCode::BAD_REQUEST, cause))
}

impl Site {
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    /// Whether a request is from our own pages. Another site's could send one, by its own name or by ours.
    fn is_ours(&self, request: &Request<Incoming>) -> bool {
        let header = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
        let host = header(header::HOST)
            .filter(|host| ["127.0.0.1", "localhost"].iter().any(|name| *host == format!("{name}:{}", self.port)));
        host.is_some_and(|host| match header(header::ORIGIN) {
            Some(origin) => origin == format!("http://{host}"),
            None => request.method() == Method::GET,
        })
    }

    async fn file(&self, path: &Path) -> Option<Response> {
        let file = self.desk.inside(path).filter(|file| file.is_file())?;
        let kind = match file.extension().and_then(|kind| kind.to_str()) {
            // An upload may hold anything, and must not run as one of our pages.
            _ if path.starts_with(super::uploads::FOLDER) => "application/octet-stream",
            Some("pdf") => "application/pdf",
            Some("html") => "text/html; charset=utf-8",
            Some("svg") => "image/svg+xml",
            Some("png") => "image/png",
            Some("json") => "application/json",
            _ => "application/octet-stream",
        };
        Some(with(reply(StatusCode::OK, tokio::fs::read(file).await.ok()?), header::CONTENT_TYPE, kind))
    }

    async fn answer(self: Arc<Self>, request: Request<Incoming>) -> Result<Response, Refusal> {
        let missing = || (StatusCode::NOT_FOUND, "There is no such page.".to_string());
        if !self.is_ours(&request) {
            return Err((StatusCode::FORBIDDEN, format!("Only the pages at {} may ask this.", self.url())));
        }
        let path = within(request.uri().path()).ok_or_else(missing)?;
        let sheet = path.parent().map(Path::to_path_buf);
        let (site, done) = (Arc::clone(&self), |()| reply(StatusCode::NO_CONTENT, ""));
        let sheet = aside(move || Ok(sheet.filter(|folder| site.desk.has_sheet(folder)))).await?;
        match (request.method().clone(), path.to_str().unwrap_or_default(), sheet) {
            (Method::POST, _, Some(sheet)) if path.ends_with(crate::corrections::FILE) => {
                let body = whole(request.into_body(), LARGEST_BODY, PATIENCE).await?;
                aside(move || self.desk.correct(&sheet, &body)).await.map(done)
            }
            (method @ (Method::POST | Method::DELETE), _, Some(sheet)) if path.ends_with(form::FILE) => {
                let body = whole(request.into_body(), LARGEST_BODY, PATIENCE).await?;
                aside(move || self.desk.amend_form(&sheet, &body, method == Method::POST)).await.map(done)
            }
            (Method::POST, "upload", _) => {
                let name = request.uri().query().and_then(|query| query.strip_prefix("name=")).unwrap_or_default();
                let name = percent_encoding::percent_decode_str(name).decode_utf8_lossy().into_owned();
                let body = whole(request.into_body(), LARGEST_UPLOAD, SLOWER * PATIENCE).await?;
                aside(move || self.desk.upload(&name, &body).map_err(|error| error.to_string())).await.map(done)
            }
            (Method::GET, "" | "index.html", _) => {
                let page = aside(move || Ok(self.desk.index())).await?;
                Ok(with(reply(StatusCode::OK, page), header::CONTENT_TYPE, "text/html; charset=utf-8"))
            }
            (Method::GET, "accepted.zip", _) => {
                let archive = aside(move || self.desk.accepted().map_err(|error| error.to_string())).await?;
                Ok(with(reply(StatusCode::OK, archive), header::CONTENT_TYPE, "application/zip"))
            }
            (Method::GET, _, Some(sheet)) if path.ends_with("next") => {
                Ok(with(reply(StatusCode::SEE_OTHER, ""), header::LOCATION, &self.desk.after(&sheet)))
            }
            (Method::GET, _, Some(sheet)) if path.ends_with("review.html") => {
                let (site, folder) = (Arc::clone(&self), sheet.clone());
                aside(move || {
                    site.desk.catch_up(&folder);
                    Ok(())
                })
                .await?;
                let response = self.file(&path).await.ok_or_else(missing)?;
                drop(tokio::task::spawn_blocking(move || self.desk.prepare(&sheet)));
                Ok(response)
            }
            (Method::GET, ..) => self.file(&path).await.ok_or_else(missing),
            _ => Err(missing()),
        }
    }

    pub async fn respond(self: Arc<Self>, request: Request<Incoming>) -> Response {
        let refused =
            |(status, reason): Refusal| with(reply(status, reason), header::CONTENT_TYPE, "text/plain; charset=utf-8");
        let guards = [
            (header::CACHE_CONTROL, "no-store"),
            (header::X_FRAME_OPTIONS, "DENY"),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        ];
        let response = self.answer(request).await.unwrap_or_else(refused);
        guards.into_iter().fold(response, |response, (name, value)| with(response, name, value))
    }
}
