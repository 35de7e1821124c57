//! What each request is answered with.

use super::PATIENCE;
use super::desk::Desk;
use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::{Method, Request, StatusCode};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// Bytes: far more than the most changes that a sheet may have.
const LARGEST_BODY: usize = 1 << 20;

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

async fn whole(body: Incoming) -> Result<Bytes, Refusal> {
    let too_large = || (StatusCode::PAYLOAD_TOO_LARGE, format!("A request may hold {LARGEST_BODY} bytes at the most."));
    if body.size_hint().lower() > LARGEST_BODY as u64 {
        return Err(too_large());
    }
    match tokio::time::timeout(PATIENCE, Limited::new(body, LARGEST_BODY).collect()).await {
        Ok(Ok(all)) => Ok(all.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(error)) => Err((StatusCode::BAD_REQUEST, error.to_string())),
        Err(_) => Err((StatusCode::REQUEST_TIMEOUT, "The request did not arrive in time.".into())),
    }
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
        Some(with(reply(StatusCode::OK, tokio::fs::read(file).await.ok()?), header::CONTENT_TYPE, kind))
    }

    async fn answer(self: Arc<Self>, request: Request<Incoming>) -> Result<Response, Refusal> {
        let missing = || (StatusCode::NOT_FOUND, "There is no such page.".to_string());
        if !self.is_ours(&request) {
            return Err((StatusCode::FORBIDDEN, format!("Only the pages at {} may ask this.", self.url())));
        }
        let path = within(request.uri().path()).ok_or_else(missing)?;
        let sheet = path.parent().and_then(|folder| self.desk.sheet(folder));
        match (request.method().clone(), sheet) {
            (Method::POST, Some(sheet)) if path.ends_with(crate::corrections::FILE) => {
                let body = whole(request.into_body()).await?;
                let rebuilt = tokio::task::spawn_blocking(move || self.desk.correct(sheet, &body)).await;
                let outcome = rebuilt.map_err(|fault| (StatusCode::INTERNAL_SERVER_ERROR, fault.to_string()))?;
                outcome.map(|()| reply(StatusCode::NO_CONTENT, "")).map_err(|cause| (StatusCode::BAD_REQUEST, cause))
            }
            (Method::GET, Some(sheet)) if path.ends_with("next") => {
                Ok(with(reply(StatusCode::SEE_OTHER, ""), header::LOCATION, &self.desk.after(sheet)))
            }
            (Method::GET, _) => self.file(&path).await.ok_or_else(missing),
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
