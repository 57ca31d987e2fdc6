//! Shows in the editor that long work is under way.

use std::convert::Infallible;
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

use lsp_types::notification::Progress;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::*;
use tokio::time::sleep;

use super::state::Server;
use super::transport::Client;

/// Shorter work shows nothing, and longer work is reported this often.
const INTERVAL: Duration = Duration::from_millis(400);

static LAST_TOKEN: AtomicI32 = AtomicI32::new(0);

impl Server {
    pub async fn with_progress<T>(
        &self,
        title: String,
        percent: impl Fn() -> u32,
        work: impl Future<Output = T>,
    ) -> T {
        if !self.editor().progress {
            return work.await;
        }
        tokio::select! {
            biased;
            result = work => result,
            never = report(&self.client, title, percent) => match never {},
        }
    }
}

async fn report(client: &Client, title: String, percent: impl Fn() -> u32) -> Infallible {
    sleep(INTERVAL).await;
    let token = ProgressToken::Number(LAST_TOKEN.fetch_add(1, Ordering::Relaxed));
    let params = WorkDoneProgressCreateParams { token: token.clone() };
    if client.request::<WorkDoneProgressCreate>(&params).await.is_err() {
        return std::future::pending().await;
    }
    let bar = Bar { client, token };
    let mut shown = percent().min(100);
    let begin = WorkDoneProgressBegin { title, percentage: Some(shown), ..Default::default() };
    bar.send(WorkDoneProgress::Begin(begin));
    loop {
        sleep(INTERVAL).await;
        // The protocol wants it to rise steadily, though each arena starts with a fresh budget.
        shown = percent().clamp(shown, 100);
        let report = WorkDoneProgressReport { percentage: Some(shown), ..Default::default() };
        bar.send(WorkDoneProgress::Report(report));
    }
}

/// Ends when it is dropped, however the work ended.
struct Bar<'a> {
    client: &'a Client,
    token: ProgressToken,
}

impl Bar<'_> {
    fn send(&self, progress: WorkDoneProgress) {
        let value = ProgressParamsValue::WorkDone(progress);
        self.client.notify::<Progress>(&ProgressParams { token: self.token.clone(), value });
    }
}

impl Drop for Bar<'_> {
    fn drop(&mut self) {
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
    }
}
