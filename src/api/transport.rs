//! How the browser calls server functions.
//!
//! Requests go through `public/staff-session.js`, which attaches a current Clerk token and
//! leaves the dashboard once the server no longer knows the caller.

use futures::{Sink, Stream};
use leptos::server_fn::Bytes;
use leptos::server_fn::client::Client;
use leptos::server_fn::error::{FromServerFnError, ServerFnErrorErr};
use leptos::server_fn::request::browser::BrowserRequest;
use leptos::server_fn::response::ClientRes;
use send_wrapper::SendWrapper;
use wasm_bindgen::prelude::*;

use super::preconditions;
use staffroom_model::{AppError, AppResult};

#[wasm_bindgen]
extern "C" {
    type PostResult;

    #[wasm_bindgen(js_namespace = staffroom, catch)]
    async fn post(url: &str, body: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(method, getter)]
    fn status(this: &PostResult) -> u16;

    #[wasm_bindgen(method, getter)]
    fn body(this: &PostResult) -> String;
}

pub struct StaffClient;

pub struct Reply {
    status: u16,
    body: String,
}

fn failed<E: FromServerFnError>(why: &str) -> E {
    E::from_server_fn_error(ServerFnErrorErr::Request(why.to_owned()))
}

impl<E: FromServerFnError> Client<E> for StaffClient {
    type Request = BrowserRequest;
    type Response = Reply;

    fn send(request: BrowserRequest) -> impl Future<Output = Result<Reply, E>> + Send {
        SendWrapper::new(exchange_or(request, preconditions::current(), failed))
    }

    fn open_websocket(
        _: &str,
    ) -> impl Future<
        Output = Result<
            (
                impl Stream<Item = Result<Bytes, Bytes>> + Send + 'static,
                impl Sink<Bytes> + Send + 'static,
            ),
            E,
        >,
    > + Send {
        type Never = (
            futures::stream::Empty<Result<Bytes, Bytes>>,
            futures::sink::Drain<Bytes>,
        );
        async { Err::<Never, E>(failed("no server function uses a websocket")) }
    }

    fn spawn(future: impl Future<Output = ()> + Send + 'static) {
        leptos::task::spawn_local(future);
    }
}

async fn exchange_or<E>(
    request: BrowserRequest,
    more_fields: String,
    fail: fn(&str) -> E,
) -> Result<Reply, E> {
    let mut body = request.text().await.map_err(|_| fail("unreadable body"))?;
    if !more_fields.is_empty() {
        body = format!("{body}&{more_fields}");
    }
    let result: PostResult = post(&request.url(), &body)
        .await
        .map_err(|_| fail("no reply"))?
        .unchecked_into();
    Ok(Reply {
        status: result.status(),
        body: result.body(),
    })
}

/// Calls a server function by name. Kept for the released interface; pages make typed calls.
#[doc(hidden)]
pub async fn call(name: &str, form: &str) -> AppResult<serde_json::Value> {
    let lost = || failed::<AppError>("no reply");
    let result = post(&format!("/staff/api/{name}"), form)
        .await
        .map_err(|_| lost())?;
    let result: PostResult = result.unchecked_into();
    match result.status() {
        200 => serde_json::from_str(&result.body()).map_err(|_| lost()),
        _ => Err(serde_json::from_str(&result.body()).unwrap_or_else(|_| lost())),
    }
}

impl<E: FromServerFnError> ClientRes<E> for Reply {
    async fn try_into_string(self) -> Result<String, E> {
        Ok(self.body)
    }

    async fn try_into_bytes(self) -> Result<Bytes, E> {
        Ok(self.body.into())
    }

    fn try_into_stream(
        self,
    ) -> Result<impl Stream<Item = Result<Bytes, Bytes>> + Send + Sync + 'static, E> {
        Ok(futures::stream::iter([Ok(self.body.into())]))
    }

    fn status(&self) -> u16 {
        self.status
    }

    fn status_text(&self) -> String {
        String::new()
    }

    fn location(&self) -> String {
        String::new()
    }

    fn has_redirect(&self) -> bool {
        false
    }
}
