//! The worker for files and one-off jobs, which the page loads only when it needs it.

fn main() {
    eua::app::start_job_runner();
}
