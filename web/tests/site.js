// Serves target/web as the plainest host would, and opens it in Chromium.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SITE = process.env.SAEDIT_SITE ?? join(ROOT, "target/web");
/** The desktop's program, which makes the links and gives the results to compare with. */
export const PROGRAM = process.env.SAEDIT_PROGRAM ?? join(ROOT, "target/debug/saedit");

const SUB_PATH = "/a course/tools/";
// None for .wasm, which many hosts do not know.
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".svg": "image/svg+xml" };
const PATIENCE_MS = 30_000;

export async function serve() {
    const server = createServer(async (request, response) => {
        const path = decodeURIComponent(new URL(request.url, "http://127.0.0.1").pathname);
        const name = path.slice(SUB_PATH.length) || "index.html";
        const isInSite = path.startsWith(SUB_PATH) && !name.includes("..");
        const body = isInSite && (await readFile(join(SITE, name)).catch(() => null));
        response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
        response.end(body || "");
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    return {
        url: `http://127.0.0.1:${server.address().port}${encodeURI(SUB_PATH)}`,
        close: () => server.close().closeAllConnections(),
    };
}

export function launch(...moreFlags) {
    const places = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
    const executablePath = process.env.CHROMIUM ?? places.find(existsSync);
    assert(executablePath, "put chromium on PATH, or name it in CHROMIUM");
    // WebGL with no graphics card.
    const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic", ...moreFlags];
    return chromium.launch({ executablePath, args });
}

/** Waits until `read` gives a text that matches `pattern`, and gives that text. */
export async function eventually(read, pattern) {
    const deadline = Date.now() + PATIENCE_MS;
    let text = await read();
    while (!pattern.test(text) && Date.now() < deadline) {
        await sleep(50);
        text = await read();
    }
    assert.match(text, pattern);
    return text;
}
