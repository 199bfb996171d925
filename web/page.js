// Loads the editor and starts it, or says why it cannot run.

import init, { start } from "./saedit.js";

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function element(id) {
    const found = document.getElementById(id);
    if (!found) throw new Error(`the page has no #${id}`);
    return found;
}

const canvas = /** @type {HTMLCanvasElement} */ (element("editor"));
const progress = /** @type {HTMLProgressElement} */ (element("progress"));
const detail = element("fault-detail");

/**
 * Covers the editor with a message.
 * @param {string} message
 */
function giveUp(message) {
    element("message").textContent = message;
    progress.hidden = true;
    document.body.inert = false;
    element("cover").hidden = false;
}

/** @returns {string | undefined} What this browser lacks, as a message. */
function lack() {
    if (typeof WebAssembly === "undefined") {
        return "saedit needs WebAssembly, which this browser lacks or has turned off. Try another browser.";
    }
    // Not on the editor's canvas, which would keep the first kind of context that it is asked for.
    const probe = document.createElement("canvas");
    const context = probe.getContext("webgl2") ?? probe.getContext("webgl");
    if (!context) {
        return "saedit draws with WebGL, which this browser lacks or has turned off. " +
            "Turn on hardware acceleration in its settings, or try another browser.";
    }
    context.getExtension("WEBGL_lose_context")?.loseContext();
    return undefined;
}

/**
 * Fetches the module, and shows how far that is. The bar's length is written into the page when it is built,
 * since a server that compresses does not tell it.
 * @returns {Promise<ArrayBuffer>}
 */
async function download() {
    const response = await fetch(new URL("saedit_bg.wasm", import.meta.url));
    if (!response.ok || !response.body) throw new Error(`${response.url}: status ${response.status}`);
    progress.hidden = false;
    const counter = new TransformStream({
        transform(chunk, next) {
            progress.value += chunk.length;
            next.enqueue(chunk);
        },
    });
    return new Response(response.body.pipeThrough(counter)).arrayBuffer();
}

function watchForFaults() {
    const fault = "saedit has a fault, and has stopped. Reload the page to get your unsaved work back.";
    // The editor writes a panic's message here.
    new MutationObserver(() => giveUp(fault)).observe(detail, { childList: true });
    // Running out of memory is no panic, but a trap.
    addEventListener("error", ({ error }) => {
        if (error instanceof WebAssembly.RuntimeError) detail.textContent ||= String(error);
    });
    canvas.addEventListener("webglcontextlost", () => {
        giveUp("The browser has taken WebGL away from this page. Reload it to get your unsaved work back.");
    });
}

async function run() {
    // Compiled from bytes, which works whatever type the server gives the file. The workers get the same module.
    const module = await WebAssembly.compile(await download());
    await init({ module_or_path: module });
    Object.assign(globalThis, { saeditWorkerUrl: new URL("worker.js", import.meta.url).href });
    watchForFaults();
    // The editor takes the keyboard as it starts. In a frame, that must stay with the page around it.
    document.body.inert = window !== window.top;
    await start(canvas);
    document.body.inert = false;
    element("cover").hidden = true;
}

const lacking = lack();
if (lacking) {
    giveUp(lacking);
} else {
    run().catch((error) => {
        detail.textContent ||= String(error);
        giveUp("saedit could not be loaded. Reload the page to try again.");
    });
}
