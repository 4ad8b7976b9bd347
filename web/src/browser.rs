//! Bindings to the scripts in `web/js`.

use wasm_bindgen::prelude::*;
use web_sys::{HtmlElement, Worker};

/// From a frame, as `figure.js` measures it, to the plotly figure that fills it.
pub(crate) type Figure = Closure<dyn Fn(JsValue) -> Result<JsValue, JsValue>>;
pub(crate) type OnPick = Closure<dyn Fn(f64, f64, Option<f64>)>;
pub(crate) type OnDrawn = Closure<dyn Fn(bool)>;

#[wasm_bindgen(raw_module = "./focus.js")]
extern "C" {
    #[wasm_bindgen(js_name = keepFocus)]
    pub(crate) fn keep_focus();
    #[wasm_bindgen(js_name = skipToResults)]
    pub(crate) fn skip_to_results();
}

#[wasm_bindgen(raw_module = "./menu.js")]
extern "C" {
    #[wasm_bindgen(js_name = closeMenu)]
    pub(crate) fn close_menu();
}

#[wasm_bindgen(raw_module = "./browser.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = startWorker)]
    pub(crate) fn start_worker(name: &str) -> Result<Worker, JsValue>;
    #[wasm_bindgen(js_name = checkRelease)]
    pub(crate) fn check_release(done: &JsValue);
    #[wasm_bindgen(js_name = keepOffline)]
    pub(crate) fn keep_offline();
    pub(crate) fn download(name: &str, contents: &str);
    pub(crate) fn copy(text: &str, done: &JsValue);
    #[wasm_bindgen(js_name = readFile)]
    pub(crate) fn read_file(file: &web_sys::Blob, done: &JsValue);
    #[wasm_bindgen(js_name = revealPressed)]
    pub(crate) fn reveal_pressed(scroller: &HtmlElement);
    #[wasm_bindgen(js_name = switchTheme)]
    pub(crate) fn switch_theme();
}

#[wasm_bindgen(raw_module = "./plot.js")]
extern "C" {
    #[wasm_bindgen(js_name = mount)]
    pub(crate) fn mount_plot(element: &HtmlElement, on_pick: &OnPick, on_drawn: &OnDrawn);
    #[wasm_bindgen(js_name = draw)]
    pub(crate) fn draw_plot(element: &HtmlElement, figure: &Figure);
    #[wasm_bindgen(js_name = unmount)]
    pub(crate) fn unmount_plot(element: &HtmlElement);
}

#[wasm_bindgen(raw_module = "./image.js")]
extern "C" {
    #[wasm_bindgen(js_name = saveImage)]
    pub(crate) fn save_image(
        element: &HtmlElement,
        file: &str,
        title: &str,
        proviso: &str,
        address: &str,
    );
}
