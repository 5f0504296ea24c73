//! Sends what the viewer saw along with a write.
//!
//! The `if_` fields are no arguments of a server function: the HTTP layer reads them from any call.
//! So they reach the transport beside the typed call, for as long as that call is being polled.

use std::cell::RefCell;
use std::future::poll_fn;

use staffroom_model::Facts;

thread_local! {
    static FIELDS: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Has the server refuse `call` if these facts no longer hold.
pub fn only_if<F: Future + Unpin>(
    facts: &Facts,
    mut call: F,
) -> impl Future<Output = F::Output> + use<F> {
    let fields = form_urlencoded::Serializer::new(String::new())
        .extend_pairs(facts.iter().map(|(fact, value)| (fact.name(), value)))
        .finish();
    poll_fn(move |context| {
        let outer = FIELDS.replace(fields.clone());
        let poll = std::pin::Pin::new(&mut call).poll(context);
        FIELDS.set(outer);
        poll
    })
}

/// The form-encoded preconditions of the call that is being polled.
pub(super) fn current() -> String {
    FIELDS.with_borrow(String::clone)
}
