//! What the sign-in page tells a visitor about the application behind it.

#[derive(Clone, Default)]
pub struct Guide {
    /// The ids of the people to offer, each with what they may do.
    pub people: Vec<(String, String)>,
    pub tasks: Vec<Task>,
    /// A line above the tasks.
    pub hint: String,
}

/// Something to try. Its button signs in as `user_id` and goes on to `url`.
#[derive(Clone)]
pub struct Task {
    pub title: String,
    pub steps: String,
    pub user_id: String,
    pub url: String,
}
