use std::process::ExitCode;

#[tokio::main]
async fn main() -> ExitCode {
    staffroom::cli::run().await
}
