//! Runs the stand-in on its own. Prints its settings as `KEY=value` lines, then `ready`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::str::FromStr;

use fake_clerk::{FakeClerk, Options};

const USAGE: &str = "usage: fake-clerk [--users N] [--seed S] [--listen ADDR] [--development] \
                     [--token-lifetime SECONDS] [--history-ends-at UNIX_MS] [--clerk-js FOLDER]";

struct Arguments {
    options: Options,
    /// The `dist` folder of the real clerk-js.
    clerk_js: Option<PathBuf>,
}

#[tokio::main]
async fn main() -> ExitCode {
    if std::env::args().any(|argument| argument == "--help" || argument == "-h") {
        println!("{USAGE}");
        return ExitCode::SUCCESS;
    }
    match run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("fake-clerk: {message}");
            ExitCode::FAILURE
        }
    }
}

async fn run() -> Result<(), String> {
    let Arguments { options, clerk_js } = parse(std::env::args().skip(1))?;
    let clerk = FakeClerk::start(options)
        .await
        .map_err(|error| error.to_string())?;
    if let Some(folder) = clerk_js {
        clerk.serve_clerk_js_from(folder);
    }
    for (name, value) in clerk.settings() {
        println!("{name}={value}");
    }
    println!("ready");
    tokio::signal::ctrl_c()
        .await
        .map_err(|error| error.to_string())
}

fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Arguments, String> {
    let mut options = Options::default();
    let mut clerk_js = None;
    while let Some(flag) = arguments.next() {
        match flag.as_str() {
            "--users" => options.users = value(&flag, arguments.next())?,
            "--seed" => options.seed = value(&flag, arguments.next())?,
            "--listen" => options.listen = value(&flag, arguments.next())?,
            "--token-lifetime" => options.token_lifetime_seconds = value(&flag, arguments.next())?,
            "--history-ends-at" => options.history_ends_at = Some(value(&flag, arguments.next())?),
            "--clerk-js" => clerk_js = Some(value(&flag, arguments.next())?),
            "--development" => options.production = false,
            _ => return Err(format!("unknown option {flag}\n{USAGE}")),
        }
    }
    Ok(Arguments { options, clerk_js })
}

fn value<T: FromStr>(flag: &str, text: Option<String>) -> Result<T, String> {
    text.and_then(|text| text.parse().ok())
        .ok_or_else(|| format!("{flag} needs a valid value\n{USAGE}"))
}
