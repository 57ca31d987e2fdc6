//! Shows in the editor that long work is under way.

use std::convert::Infallible;
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

use lsp_types::notification::Progress;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::*;
use tokio::sync::mpsc;
use tokio::time::sleep;

use crate::server::state::Server;
use crate::server::transport::Client;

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
            never = sample(&self.client, title, percent) => match never {},
        }
    }
}

async fn sample(client: &Client, title: String, percent: impl Fn() -> u32) -> Infallible {
    sleep(INTERVAL).await;
    let (samples, receiver) = mpsc::channel(1);
    tokio::spawn(report(client.clone(), title, receiver));
    let mut shown = 0;
    loop {
        // The protocol wants it to rise steadily, though each arena starts with a fresh budget.
        shown = percent().clamp(shown, 100);
        samples.try_send(shown).ok();
        sleep(INTERVAL).await;
    }
}

/// Outlives the work, since some editors show a token from its creation until its end.
async fn report(client: Client, title: String, mut samples: mpsc::Receiver<u32>) {
    let token = ProgressToken::Number(LAST_TOKEN.fetch_add(1, Ordering::Relaxed));
    let params = WorkDoneProgressCreateParams { token: token.clone() };
    if client.request::<WorkDoneProgressCreate>(&params).await.is_err() {
        return;
    }
    let send = |progress| {
        let value = ProgressParamsValue::WorkDone(progress);
        client.notify::<Progress>(&ProgressParams { token: token.clone(), value });
    };
    let percentage = samples.recv().await;
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title,
        percentage,
        ..Default::default()
    }));
    while let percentage @ Some(_) = samples.recv().await {
        send(WorkDoneProgress::Report(WorkDoneProgressReport { percentage, ..Default::default() }));
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
}
