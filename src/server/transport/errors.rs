//! The ways in which a well-formed request fails.

pub(crate) use tower_lsp::jsonrpc::Error;
use tower_lsp::jsonrpc::ErrorCode;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// It cannot be done, for a reason that the user should read.
pub(crate) fn failure(message: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into(), data: None }
}

pub(crate) fn outdated() -> Error {
    let message =
        "The model has changed in the meantime, so nothing was done. Please try again.".into();
    Error { message, ..Error::content_modified() }
}
