use std::path::PathBuf;

/// Why a file could not be read or written. Every message names the file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input is missing, damaged, too large, or not a kind of file that we read.
    #[error("cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The input.
        path: PathBuf,
        /// What is wrong with it, in plain words.
        cause: String,
    },
    /// A result could not be written.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file or folder that we tried to write.
        path: PathBuf,
        /// The operating system's reason.
        source: std::io::Error,
    },
    /// What was asked cannot be done, such as a section by a plane that misses the solid.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Request {
        /// The file that it was asked of.
        path: PathBuf,
        /// Why not, in plain words.
        cause: String,
    },
}

/// Runs `work`, and gives the message of a panic as an error, so that one sheet cannot stop a batch.
pub(crate) fn contained<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        text.unwrap_or("no message").to_string()
    })
}
