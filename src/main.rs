use std::process::ExitCode;

/// Rendering a page makes thousands of small allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    staffroom::cli::main()
}
