// Files, unsaved work, the clipboard and the keys.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";

import { eventually, launch, serve } from "./site.js";

const GRAMMAR = { name: "sums.y", text: "%token NUM\n%%\ne : NUM | e '+' NUM ;\n" };
const SCANNER = { name: "lex.l", text: '%%\n[0-7]+ return NUM;\n"+" return \'+\';\n' };
const MODEL = {
    name: "lab.ron",
    text: `Model(
        version: 1,
        nodes: [(id: "input", block: TextSource(text: "word")), (id: "lexer", block: Tokenizer())],
        wires: [("input.out", "lexer.text")],
    )`,
};

let server, browser;

before(async () => {
    server = await serve();
    browser = await launch();
});

after(async () => {
    await browser?.close();
    server?.close();
});

/** A profile whose tabs share their storage. `prepare` runs in each page before saedit does. */
async function profile(t, prepare = () => {}) {
    const context = await browser.newContext({ viewport: { width: 1000, height: 600 } });
    await context.addInitScript(prepare);
    t.after(() => context.close());
    return context;
}

const frames = (page) =>
    page.evaluate(async () => {
        for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    });
const titled = (page, pattern) => eventually(() => page.title(), pattern);
const notice = (page) => page.locator("#notice").textContent();
const told = (page, pattern) => eventually(() => notice(page), pattern);

async function loaded(page) {
    await titled(page, / – saedit$/);
    await frames(page);
    return page;
}

async function newTab(context, fragment = "") {
    const page = await context.newPage();
    // Playwright takes a moment to start catching choosers, and one that it misses is cancelled.
    page.on("filechooser", () => {});
    await page.goto(server.url + fragment);
    return loaded(page);
}

async function press(page, ...keys) {
    for (const key of keys) {
        await page.keyboard.press(key);
        await frames(page);
    }
}

async function open(page, ...files) {
    const choosing = page.waitForEvent("filechooser");
    await press(page, "Control+o");
    const upload = ({ name, text }) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await (await choosing).setFiles(files.map(upload));
}

/** A file with a `size` is of so many zeros. */
function drop(page, ...files) {
    return page.evaluate((files) => {
        const dataTransfer = new DataTransfer();
        for (const { name, text, size } of files) dataTransfer.items.add(new File([text ?? new Uint8Array(size)], name));
        document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, files);
}

async function download(page, keys) {
    const coming = page.waitForEvent("download");
    await press(page, keys);
    const file = await coming;
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

/** A tab with `MODEL`, whose word has the keyboard. */
async function tabWithModel(context) {
    const page = await newTab(context);
    await drop(page, MODEL);
    await titled(page, /^lab\.ron/);
    await frames(page);
    return page;
}

async function typeWord(page, word) {
    await press(page, "Alt+i", "Control+a");
    await page.keyboard.type(word);
}

async function savedWord(page) {
    return (await download(page, "Control+s")).text.match(/text: "(.*?)"/)[1];
}

test("a grammar and its scanner are opened or dropped together, in any order", async (t) => {
    const page = await newTab(await profile(t));
    await open(page, SCANNER, GRAMMAR);
    await titled(page, /^• sums/);
    const opened = await download(page, "Control+s");
    assert.equal(opened.name, "sums.ron");
    assert.match(opened.text, /\[0-7\]/);
    await titled(page, /^sums\.ron/);

    await drop(page, GRAMMAR, SCANNER);
    await titled(page, /^• sums/);
    assert.deepEqual(await download(page, "Control+s"), opened);

    await drop(page, GRAMMAR);
    await titled(page, /^• sums/);
    assert.doesNotMatch((await download(page, "Control+s")).text, /\[0-7\]/);

    await drop(page, { name: "huge.y", size: 65 << 20 });
    await told(page, /huge\.y.*size in bytes/);
});

test("an export is a download, and Save As asks for a name", async (t) => {
    const page = await tabWithModel(await profile(t));
    const picture = await download(page, "Alt+x");
    assert.equal(picture.name, "lab.svg");
    assert.match(picture.text, /<svg/);
    await press(page, "Alt+Shift+S");
    await page.keyboard.type("lab 1.2");
    assert.equal((await download(page, "Enter")).name, "lab 1.2.ron");
    await titled(page, /^lab 1\.2\.ron/);
});

/** No frame comes between the keys and the reload. */
async function typeAndReload(page, text) {
    await page.evaluate(
        () =>
            new Promise((done) => {
                const ask = requestAnimationFrame;
                window.requestAnimationFrame = () => 0;
                ask(done);
            }),
    );
    await page.keyboard.type(text);
    await page.reload();
    await loaded(page);
}

test("a reload straight after the first edit of a link does not open the link again", async (t) => {
    const page = await newTab(await profile(t), "#example=abc-ll");
    await press(page, "Alt+i", "Control+a");
    await typeAndReload(page, "abcc");
    assert.equal(page.url(), server.url);
    assert.equal(await savedWord(page), "abcc");
});

test("a reload straight after a key loses nothing and asks nothing", async (t) => {
    const page = await tabWithModel(await profile(t));
    await typeWord(page, "typed");
    await typeAndReload(page, "!");
    await titled(page, /^• lab\.ron/);
    assert.equal(await savedWord(page), "typed!");
    await page.reload();
    await titled(await loaded(page), /^lab\.ron/);
});

const WITHOUT_LOCKS = () => void delete Navigator.prototype.locks;

for (const [kind, prepare] of Object.entries({ with: undefined, without: WITHOUT_LOCKS })) {
    test(`tabs keep their own work, and a closed one's is offered, ${kind} locks`, async (t) => {
        const context = await profile(t, prepare);
        const first = await tabWithModel(context);
        await typeWord(first, "first");
        await first.reload();
        await loaded(first);

        // A window that a page opens gets a copy of its storage, as a duplicated tab does.
        const opening = context.waitForEvent("page");
        await first.evaluate(() => void window.open(location.href));
        const second = await loaded(await opening);
        await titled(second, /^• lab\.ron/);
        await typeWord(second, "second");
        await frames(second);

        const third = await newTab(context);
        assert.equal(await notice(third), "");
        await second.goto("about:blank");
        await third.reload();
        await told(third, /A tab was closed while ‘lab\.ron’/);
        await frames(third);
        await press(third, "Enter");
        assert.equal(await savedWord(third), "second");

        await first.reload();
        assert.equal(await savedWord(await loaded(first)), "first");
    });
}

test("a storage that refuses is told, and leaving then asks first", async (t) => {
    const refuse = () => {
        Storage.prototype.setItem = () => {
            throw new DOMException("full", "QuotaExceededError");
        };
    };
    const page = await tabWithModel(await profile(t, refuse));
    await typeWord(page, "typed");
    await told(page, /storage is full or forbidden/);
    const asking = page.waitForEvent("dialog");
    await page.evaluate(() => void setTimeout(() => location.reload()));
    const question = await asking;
    assert.equal(question.type(), "beforeunload");
    await question.dismiss();
    assert.equal(await savedWord(page), "typed");
});

const AS_PLAIN_HTTP = () => {
    Object.defineProperty(window, "isSecureContext", { value: false });
    delete Navigator.prototype.clipboard;
};

for (const [kind, prepare] of Object.entries({ secure: undefined, plain: AS_PLAIN_HTTP })) {
    test(`text and nodes are copied and pasted once, on a ${kind} page`, async (t) => {
        const page = await tabWithModel(await profile(t, prepare));
        await typeWord(page, kind);
        await press(page, "Control+a", "Control+x", "Control+v", "Control+v");
        assert.equal(await savedWord(page), kind + kind);
        await press(page, "Alt+j", "Control+c", "Control+v");
        assert.equal((await download(page, "Control+s")).text.match(/TextSource/g).length, 2);
    });
}

test("the menu pastes if the browser lets it, and else names the keys", async (t) => {
    const context = await profile(t);
    const page = await tabWithModel(context);
    const pasteFromMenu = async () => {
        // Edit, and then Paste.
        for (const [x, y] of [[52, 12], [70, 130]]) {
            await page.mouse.click(x, y);
            await frames(page);
        }
    };
    await press(page, "Alt+j", "Control+c");
    await context.grantPermissions([]);
    await pasteFromMenu();
    await told(page, /Press Ctrl\+V/);
    await context.grantPermissions(["clipboard-read"]);
    await pasteFromMenu();
    await titled(page, /^•/);
    assert.equal((await download(page, "Control+s")).text.match(/TextSource/g).length, 2);
});

test("the browser acts on its own keys, and not on the editor's", async (t) => {
    const page = await tabWithModel(await profile(t));
    const isPrevented = (init) =>
        page.evaluate((init) => {
            const event = new KeyboardEvent("keydown", { ...init, bubbles: true, cancelable: true });
            return !document.activeElement.dispatchEvent(event);
        }, init);
    for (const key of ["F3", "F10", "F1"]) assert(await isPrevented({ key }), key);
    for (const key of "fgd") assert(await isPrevented({ key, ctrlKey: true }), key);
    for (const key of "rlt1+cv") assert(!(await isPrevented({ key, ctrlKey: true })), key);
});
