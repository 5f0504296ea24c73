//! Someone making requests, as a browser with Clerk's cookies would.

use std::sync::LazyLock;

use reqwest::header::HeaderMap;
use reqwest::{Client, RequestBuilder};
use serde_json::Value;

/// Keeps no connections, as each test has a runtime of its own.
static CLIENT: LazyLock<Client> = LazyLock::new(|| {
    let builder = Client::builder().no_proxy().pool_max_idle_per_host(0);
    builder
        .redirect(reqwest::redirect::Policy::none())
        .user_agent("Tests/1.0")
        .build()
        .unwrap()
});

#[derive(Clone)]
pub struct Caller {
    url: String,
    pub token: Option<String>,
}

#[derive(Debug, PartialEq)]
pub struct Reply {
    pub status: u16,
    /// Without `Date`.
    pub headers: HeaderMap,
    pub body: String,
}

impl Reply {
    pub async fn to(request: RequestBuilder) -> Self {
        Self::try_to(request).await.unwrap()
    }

    pub async fn try_to(request: RequestBuilder) -> reqwest::Result<Self> {
        let response = request.send().await?;
        let (status, mut headers) = (response.status().as_u16(), response.headers().clone());
        headers.remove("date");
        let body = String::from_utf8_lossy(&response.bytes().await?).into_owned();
        Ok(Self {
            status,
            headers,
            body,
        })
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers
            .get(name)
            .map_or("", |value| value.to_str().unwrap())
    }

    /// Such as `409 CONFLICT`, or just `200`.
    pub fn verdict(&self) -> String {
        let code = serde_json::from_str::<Value>(&self.body).ok();
        let code = code
            .as_ref()
            .and_then(|body| body["code"].as_str())
            .unwrap_or("");
        format!("{} {code}", self.status).trim().to_owned()
    }
}

impl Caller {
    pub fn new(url: &str, token: Option<String>) -> Self {
        Self {
            url: url.to_owned(),
            token,
        }
    }

    pub fn request(&self, method: &str, path: &str) -> RequestBuilder {
        let request = CLIENT.request(method.parse().unwrap(), format!("{}{path}", self.url));
        match &self.token {
            Some(token) => request.header("cookie", format!("__session={token}; __client_uat=1")),
            None => request,
        }
    }

    pub fn form(&self, path: &str, arguments: &[(&str, &str)]) -> RequestBuilder {
        self.request("POST", path)
            .header("origin", &self.url)
            .form(arguments)
    }

    pub async fn get(&self, path: &str) -> Reply {
        Reply::to(self.request("GET", path)).await
    }

    pub async fn call(&self, name: &str, arguments: &[(&str, &str)]) -> Reply {
        Reply::to(self.form(&format!("/staff/api/{name}"), arguments)).await
    }

    /// Calls a server function that must succeed.
    pub async fn ok(&self, name: &str, arguments: &[(&str, &str)]) -> Value {
        let reply = self.call(name, arguments).await;
        assert_eq!(reply.status, 200, "{name} {arguments:?}: {}", reply.body);
        reply.json()
    }

    /// A write that takes a user and a reason. Returns its verdict.
    pub async fn act(&self, name: &str, user_id: &str) -> String {
        let arguments = [
            ("user_id", user_id),
            ("reason", "A test"),
            ("confirm", user_id),
        ];
        self.call(name, &arguments).await.verdict()
    }

    /// Returns the note's id.
    pub async fn add_note(&self, user_id: &str, text: &str) -> String {
        self.ok("add_note", &[("user_id", user_id), ("text", text)])
            .await;
        self.ok("list_notes", &[("user_id", user_id)]).await["rows"][0]["id"].to_string()
    }

    pub async fn is_admitted(&self) -> bool {
        match self.call("get_shell", &[]).await.status {
            200 => true,
            404 => false,
            other => panic!("neither admitted nor refused: {other}"),
        }
    }

    /// Every row of the user list, through all its pages.
    pub async fn all_rows(&self, query: &[(&str, &str)]) -> Vec<Value> {
        let (mut rows, mut after) = (Vec::new(), String::new());
        loop {
            let list = self
                .ok("list_users", &[query, &[("after", &after)]].concat())
                .await;
            rows.extend(list["page"]["rows"].as_array().unwrap().clone());
            match list["page"]["next"].as_str() {
                Some(next) => after = next.to_owned(),
                None => return rows,
            }
        }
    }

    pub async fn find(&self, query: &[(&str, &str)]) -> Vec<String> {
        super::column(&self.all_rows(query).await, "/person/id")
    }
}
