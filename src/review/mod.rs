//! Serves an output folder to the reviewer's own browser, and rebuilds a sheet when it is corrected.

mod archive;
mod bench;
mod desk;
mod routes;
mod uploads;

use crate::Error;
use desk::Desk;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use routes::Site;
use std::convert::Infallible;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// For a request's head to arrive, and again for its body. A browser on the same machine needs milliseconds.
const PATIENCE: Duration = Duration::from_secs(10);
/// Bytes in a request's head, at the most.
const LARGEST_HEAD: usize = 64 << 10;
/// For one request to be answered and the answer taken, with a rebuild at a generous budget.
const LONGEST_CONNECTION: Duration = Duration::from_secs(3600);

/// The review pages of an output folder, served on the loopback interface only.
///
/// ```no_run
/// let review = scan2solid::Review::open("out", 0)?;
/// println!("Open {}", review.url());
/// review.serve();
/// # Ok::<(), scan2solid::Error>(())
/// ```
pub struct Review {
    listener: TcpListener,
    site: Arc<Site>,
}

async fn converse(stream: tokio::net::TcpStream, site: Arc<Site>) {
    let service = service_fn(|request| {
        let site = Arc::clone(&site);
        async move { Ok::<_, Infallible>(site.respond(request).await) }
    });
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new())
        .header_read_timeout(PATIENCE)
        .max_buf_size(LARGEST_HEAD)
        .half_close(true)
        .title_case_headers(true);
    // A browser that has gone away is no reason to stop.
    tokio::time::timeout(LONGEST_CONNECTION, http.serve_connection(TokioIo::new(stream), service)).await.ok();
}

impl Review {
    /// Listens on a port, or on any free one for 0. The folder may be new or empty.
    pub fn open(out: impl AsRef<Path>, port: u16) -> Result<Self, Error> {
        let desk = Desk::open(out.as_ref())?;
        let listening = || {
            let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
            listener.set_nonblocking(true)?;
            Ok(Self { site: Arc::new(Site { desk, port: listener.local_addr()?.port() }), listener })
        };
        listening().map_err(|cause: std::io::Error| Error::Request {
            path: out.as_ref().into(),
            cause: format!("cannot listen on port {port}: {cause}"),
        })
    }

    /// The address of the list of sheets.
    pub fn url(&self) -> String {
        self.site.url()
    }

    async fn accept(self) -> std::io::Result<()> {
        /// When the system has no room for another connection, some must end first.
        const PAUSE: Duration = Duration::from_millis(100);
        let listener = tokio::net::TcpListener::from_std(self.listener)?;
        loop {
            match listener.accept().await {
                Ok((stream, _)) => drop(tokio::spawn(converse(stream, Arc::clone(&self.site)))),
                Err(_) => tokio::time::sleep(PAUSE).await,
            }
        }
    }

    /// Answers requests until the program is stopped.
    pub fn serve(self) {
        // On a thread of its own, since the caller's may already be driving a runtime.
        let run = || tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(self.accept());
        std::thread::spawn(run).join().ok();
    }
}
