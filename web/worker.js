// Runs the engine beside the page. The other end is src/editor/platform/web/worker.rs.
import init, { serve_message } from "./saedit.js";

/** @type {Promise<unknown> | undefined} */
let loading;

/** @param {Uint8Array} news */
function tell(news) {
  self.postMessage(news, { transfer: [news.buffer] });
}

/** @param {MessageEvent<[WebAssembly.Module, string, Uint8Array]>} event */
self.onmessage = async (event) => {
  const [module, name, bytes] = event.data;
  try {
    await (loading ??= init({ module_or_path: module }));
    self.postMessage("began");
    serve_message(name, bytes, tell);
    self.postMessage("done");
  } catch (error) {
    console.error(error);
    self.postMessage("crashed");
  }
};
