//! Progress bars. They draw only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const REDRAW: Duration = Duration::from_millis(200);

pub fn counting(what: &'static str, total: u64) -> ProgressBar {
    bar(
        what,
        total,
        "{msg} {wide_bar} {human_pos} of {human_len}, {eta} left",
    )
}

pub fn bytes(what: &'static str, total: Option<u64>) -> ProgressBar {
    match total {
        Some(total) => bar(what, total, "{msg} {wide_bar} {bytes} of {total_bytes}"),
        None => bar(what, 0, "{msg} {spinner} {bytes}"),
    }
}

/// Runs `work`, and calls `update` at intervals to move the bar.
pub async fn watching<T>(
    bar: ProgressBar,
    work: impl Future<Output = T>,
    update: impl AsyncFn(&ProgressBar),
) -> T {
    let watch = async {
        loop {
            update(&bar).await;
            tokio::time::sleep(REDRAW).await;
        }
    };
    tokio::select! { result = work => result, never = watch => never }
}

fn bar(what: &'static str, total: u64, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(total).with_style(style).with_message(what);
    bar.tick();
    bar.with_finish(ProgressFinish::AndClear)
}
