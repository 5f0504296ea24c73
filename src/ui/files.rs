//! Files in and out of the browser: an upload as a form field, and a download made in the page.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use js_sys::{Array, Uint8Array};
use leptos::prelude::document;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, File, HtmlAnchorElement, Url};

use staffroom_model::{AppError, AppResult};

pub async fn read_as_base64(file: &File) -> AppResult<String> {
    let unreadable = |_| AppError::invalid("That file could not be read. Choose it again.");
    let buffer = JsFuture::from(file.array_buffer()).await;
    let bytes = Uint8Array::new(&buffer.map_err(unreadable)?).to_vec();
    Ok(STANDARD.encode(bytes))
}

pub fn save_json(file_name: &str, json: &str) -> AppResult<()> {
    save(file_name, "application/json", json)
        .map_err(|_| AppError::invalid("The browser did not allow the download."))
}

fn save(file_name: &str, media_type: &str, text: &str) -> Result<(), JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let blob = Blob::new_with_str_sequence_and_options(&Array::of1(&text.into()), &options)?;
    let address = Url::create_object_url_with_blob(&blob)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&address);
    link.set_download(file_name);
    link.click();
    Url::revoke_object_url(&address)
}
