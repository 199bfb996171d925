// The editor, used as a visitor uses it. What is on its canvas is read from the texts that it gives a screen reader.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";

import { PROGRAM, ROOT, SITE, eventually, launch, serve } from "./site.js";

let server, browser;

before(async () => {
    server = await serve();
    browser = await launch();
});

after(async () => {
    await browser?.close();
    server?.close();
});

const saedit = (args, input) => execFileSync(PROGRAM, args, { cwd: ROOT, input, encoding: "utf8" }).trim();
const linkTo = (model, ...flags) => saedit(["link", model, "--site", server.url, ...flags]);

const A = "a".repeat(30);
const B = "b".repeat(30);
const C = "c".repeat(30);

/** One tab, or a frame in it. */
class Tab {
    constructor(page, frame = page) {
        this.page = page;
        this.frame = frame;
    }

    shows(id, pattern) {
        return eventually(() => this.frame.locator(`#${id}`).textContent(), pattern);
    }

    isTitled(pattern) {
        return eventually(() => this.page.title(), pattern);
    }

    /** The editor takes in keys once a frame, and the keyboard moves in the frame after that. */
    async press(...keys) {
        for (const key of keys) {
            await this.page.keyboard.press(key);
            await this.waitFrames(3);
        }
    }

    async waitFrames(count) {
        for (let frame = 0; frame < count; frame++) await this.page.evaluate(() => new Promise(requestAnimationFrame));
    }

    async typeWord(word) {
        await this.press("Alt+i", ...word);
    }

    /** A short word is only a trial, so it takes a long one to make unsaved work. */
    async makeWork(word) {
        await this.press("Alt+i");
        await this.page.keyboard.insertText(word);
        await this.isTitled(/^•/);
    }

    /** The text of the file that Save downloads. */
    async save() {
        const [download] = await Promise.all([this.page.waitForEvent("download"), this.press("Control+s")]);
        assert.match(download.suggestedFilename(), /\.ron$/);
        return readFile(await download.path(), "utf8");
    }
}

/** A test in a browser with nothing stored. It also fails on an uncaught error, or a request that leaves the site. */
function visit(name, body) {
    test(name, async () => {
        const context = await browser.newContext({ viewport: { width: 1000, height: 640 } });
        const faults = [];
        context.on("weberror", (fault) => faults.push(String(fault.error())));
        context.on("request", (request) => request.url().startsWith(server.url) || faults.push(request.url()));
        context.on("dialog", (dialog) => dialog.accept());
        const open = async (url) => {
            const page = await context.newPage();
            await page.goto(url);
            return new Tab(page);
        };
        try {
            await body(open, context);
            assert.deepEqual(faults, []);
        } finally {
            await context.close();
        }
    });
}

visit("a link opens its model, and typing changes the verdict", async (open) => {
    const tab = await open(linkTo("models/abc-ll.ron", "--input", "aabbc"));
    await tab.shows("verdict", /^Rejected: g3: .*took 2 steps, needs 3/);
    await tab.isTitled(/aⁿbⁿcⁿ/);
    // With no click first: the word has the keyboard.
    await tab.press("End", "c");
    await tab.shows("verdict", /^Accepted/);
});

visit("a script runs, and a new fragment opens its example", async (open) => {
    const tab = await open(`${server.url}#example=abc-ll&word=a`);
    await tab.shows("verdict", /^Rejected/);
    await tab.page.goto(`${server.url}#example=power`);
    await tab.isTitled(/aⁿb\^/);
    await tab.shows("verdict", /^Accepted/);
    await tab.typeWord("aabbb");
    await tab.shows("verdict", /^Rejected: g2/);
    await tab.press("b");
    await tab.shows("verdict", /^Accepted/);
});

visit("an endless search leaves the page alive, and typing or Stop ends it", async (open) => {
    const tab = await open(linkTo("web/tests/endless.ron", "--input", "b"));
    await tab.shows("verdict", /^Working/);
    await sleep(2000);
    await tab.waitFrames(10);
    await tab.shows("verdict", /^Working/);
    await tab.typeWord("a");
    await tab.shows("verdict", /^Accepted/);

    await tab.typeWord("b");
    await tab.shows("verdict", /^Working/);
    // From the word, past the button that loads a file, to Stop.
    await tab.press("Tab", "Tab", "Enter");
    await tab.shows("verdict", /^Stopped/);
    await eventually(async () => String(tab.page.workers().length), /^0$/);
    await tab.typeWord("a");
    await tab.shows("verdict", /^Accepted/);
});

visit("Save downloads a model that the desktop runs", async (open) => {
    const tab = await open(`${server.url}#example=abc-ll`);
    await tab.shows("verdict", /^Accepted/);
    await tab.makeWork(A + B + C);
    const saved = await tab.save();
    assert(saved.includes(`text: "${A + B + C}"`), saved);
    assert.match(saedit(["run", "-"], saved), /accept$/);
    await tab.isTitled(/^[^•]/);
});

visit("Open reads a file", async (open) => {
    const tab = await open(`${server.url}#example=abc-ll&word=a`);
    await tab.shows("verdict", /^Rejected/);
    const [chooser] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.press("Control+o")]);
    await chooser.setFiles(join(ROOT, "models/json.ron"));
    await tab.isTitled(/json/i);
    await tab.shows("verdict", /^Accepted/);
});

visit("unsaved work survives a reload, and each tab keeps its own", async (open) => {
    const tabs = [];
    for (const [word, verdict] of [[A + B + C + C, /^Rejected: .*g3/], [A + B + B + C, /^Rejected: .*g2/]]) {
        const tab = await open(`${server.url}#example=abc-ll`);
        await tab.shows("verdict", /^Accepted/);
        await tab.makeWork(word);
        tabs.push({ tab, word, verdict });
    }
    for (const { tab, word, verdict } of tabs) {
        await tab.page.bringToFront();
        await tab.page.reload();
        await tab.shows("verdict", verdict);
        await tab.isTitled(/^•/);
        assert.match(await tab.save(), new RegExp(`text: "${word}"`));
    }
});

visit("a link does not replace unsaved work", async (open) => {
    const tab = await open(`${server.url}#example=abc-ll`);
    await tab.shows("verdict", /^Accepted/);
    await tab.makeWork(C + B + A);
    await tab.page.goto(`${server.url}#example=power`);
    await tab.shows("notice", /save/i);
    await tab.press("Escape");
    assert.match(await tab.save(), new RegExp(`text: "${C + B + A}"`));
});

visit("a broken link gets a message", async (open) => {
    const link = linkTo("models/abc-ll.ron");
    const changed = link.at(-30) === "A" ? "B" : "A";
    const tab = await open(link.slice(0, -30) + changed + link.slice(-29));
    await tab.shows("notice", /link is damaged/);
    await tab.press("Escape");
    await tab.page.goto(link.slice(0, -30));
    await tab.shows("notice", /link is cut off/);
});

visit("the embedded form works in a frame, and keeps nothing", async (open, context) => {
    const course = `${server.url}course.html`;
    const link = linkTo("models/abc-ll.ron", "--embed");
    const body = `<body style="margin: 0"><iframe src="${link}" width="600" height="400"></iframe>`;
    await context.route(course, (route) => route.fulfill({ contentType: "text/html", body }));
    const { page } = await open(course);
    const tab = new Tab(page, page.frameLocator("iframe"));
    await tab.shows("verdict", /^Accepted/);
    assert.equal(await page.evaluate(() => document.activeElement.tagName), "BODY");
    // The word's field is along the top.
    await page.mouse.click(300, 18, { delay: 100 });
    await tab.waitFrames(3);
    await tab.press("End", "c");
    await tab.shows("verdict", /^Rejected/);
    await page.reload();
    await tab.shows("verdict", /^Accepted/);
});

visit("loading shows its progress, and says when it fails", async (open, context) => {
    const tab = await open(server.url);
    await tab.shows("verdict", /^Accepted/);
    const [loaded, size] = await tab.page.locator("progress").evaluate((bar) => [bar.value, bar.max]);
    assert(size > 1e6 && loaded === size, `${loaded} of ${size}`);
    assert(await tab.page.locator("#cover").isHidden());

    for (const file of ["saedit_bg.wasm", "saedit.js"]) {
        await context.route(`**/${file}`, (route) => route.fulfill({ status: 404 }));
        await tab.page.reload();
        await tab.shows("message", /could not be loaded/);
    }
});

test("a sharp screen gets a sharp canvas", async () => {
    // Playwright's own scale factor does not reach the size of a canvas in device pixels.
    const other = await launch("--force-device-scale-factor=2");
    try {
        const page = await other.newPage({ viewport: null });
        await page.goto(server.url);
        await new Tab(page).shows("verdict", /^Accepted/);
        assert.equal(await page.locator("canvas").evaluate((canvas) => canvas.width / innerWidth), 2);
    } finally {
        await other.close();
    }
});

for (const [lacking, flag, url, message] of [
    ["WebGL", "--disable-3d-apis", () => server.url, /draws with WebGL/],
    ["WebAssembly", "--js-flags=--jitless", () => server.url, /needs WebAssembly/],
    ["server", "--no-first-run", () => pathToFileURL(join(SITE, "index.html")).href, /only from a web server/],
]) {
    test(`a browser with no ${lacking} is told so`, async () => {
        const other = await launch(flag);
        try {
            const page = await other.newPage();
            await page.goto(url());
            await new Tab(page).shows("message", message);
            assert(await page.locator("#message").isVisible());
        } finally {
            await other.close();
        }
    });
}
