// The engine gives the same results in a browser's worker as on the desktop.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { PROGRAM, ROOT, SITE, launch, serve } from "./site.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const filesIn = (folder, ending) =>
    readdirSync(join(ROOT, folder))
        .filter((name) => name.endsWith(ending))
        .map((name) => `${folder}/${name}`);

let server, browser, page;

before(async () => {
    server = await serve();
    browser = await launch();
    page = await browser.newPage();
    // Any file of the site gives the worker its origin.
    await page.goto(`${server.url}saedit.svg`);
    const folder = readdirSync(SITE).find((name) => name.startsWith("code-"));
    // In a worker, since its stack is smaller than the page's.
    const source = `
        import init, * as saedit from "${server.url}${folder}/saedit.js";
        const ready = init();
        onmessage = async ({ data: [name, calls] }) => {
            await ready;
            postMessage(calls.map((args) => {
                try {
                    return { value: saedit[name](...args) };
                } catch (error) {
                    return { thrown: String(error) };
                }
            }));
        };`;
    await page.evaluate((source) => {
        const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
        globalThis.worker = new Worker(url, { type: "module" });
    }, source);
});

after(async () => {
    await browser?.close();
    server?.close();
});

/** Calls a function of the module once for each list of arguments. */
function callEach(name, calls) {
    const ask = (message) =>
        new Promise((resolve, reject) => {
            worker.onmessage = ({ data }) => resolve(data);
            worker.onerror = (error) => reject(new Error(error.message));
            worker.postMessage(message);
        });
    return page.evaluate(ask, [name, calls]);
}

async function reports(model, words) {
    const answers = await callEach("report", words.map((word) => [model, word]));
    return answers.map(({ value, thrown }) => JSON.parse(value ?? assert.fail(thrown)));
}

function desktopReport(model, word) {
    const input = word === undefined ? [] : [`--input=${word}`];
    const options = { input: model, encoding: "utf8", maxBuffer: Infinity };
    const done = spawnSync(PROGRAM, ["run", "-", "--json", ...input], options);
    return JSON.parse(done.stdout || assert.fail(done.error ?? done.stderr));
}

async function assertAsOnDesktop(path, words) {
    const model = read(path);
    for (const [index, report] of (await reports(model, words)).entries()) {
        const word = words[index];
        assert.deepEqual({ path, word, report }, { path, word, report: desktopReport(model, word) });
    }
}

test("each word of each example and frozen model has the desktop's report", async (t) => {
    let count = 0;
    for (const path of [...filesIn("models", ".ron"), ...filesIn("tests/data/frozen", ".ron")]) {
        const [{ value: words, thrown }] = await callEach("saved_words", [[read(path)]]);
        await assertAsOnDesktop(path, [undefined, ...(words ?? assert.fail(`${path}: ${thrown}`))]);
        count += 1 + words.length;
    }
    assert(count > 400, `only ${count} words`);
    t.diagnostic(`${count} reports`);
});

function allWords(alphabet, length) {
    if (length === 0) return [""];
    const shorter = allWords(alphabet, length - 1);
    return ["", ...[...alphabet].flatMap((letter) => shorter.map((word) => letter + word))];
}

test("the cases of tests/data/cases hold", async (t) => {
    const cases = filesIn("tests/data/cases", ".json").flatMap((path) => JSON.parse(read(path)));
    const ofKind = (kind) => {
        const found = cases.filter((it) => it.kind === kind);
        assert.notEqual(found.length, 0);
        t.diagnostic(`${found.length} of the kind ${kind}`);
        return found;
    };
    const pathOf = (model) => `tests/data/models/${model}.ron`;

    for (const { model, input } of ofKind("run")) await assertAsOnDesktop(pathOf(model), [input]);
    for (const { model, alphabet, length, more, accepted } of ofKind("language")) {
        const words = [...allWords(alphabet, length), ...more];
        const [{ value: verdicts, thrown }] = await callEach("verdicts", [[read(pathOf(model)), words]]);
        assert(verdicts, thrown);
        for (const [index, word] of words.entries()) {
            assert.equal(verdicts[index], accepted.includes(word) ? "accept" : "reject", `${model} on “${word}”`);
        }
    }
    for (const { name, text, mentions } of ofKind("refusal")) {
        const [{ thrown }] = await callEach("report", [[text]]);
        // The cases expect the name that the command line's test gives the file.
        const message = `refused.ron: ${thrown}`;
        assert(thrown?.startsWith("Error") && mentions.every((it) => message.includes(it)), `${name}: ${thrown}`);
    }
});

/** The report of a model that accepts the empty word if `script` runs to its end. */
async function runScript(script) {
    const model = read("tests/data/models/script-throws.ron").replace(`"throw new Error('no');"`, () => `r#"${script}"#`);
    const [report] = await reports(model, [""]);
    return report;
}

const NESTED = "let a = []; for (let i = 0; i < 1e5; i++) a = [a];";

for (const [script, reason] of [
    ["for (;;);", /time limit/],
    ["for (;;) try { for (;;); } catch {}", /time limit/],
    ["/(a*)*b/.test('a'.repeat(99))", /time limit/],
    ["function f() { Promise.resolve().then(f).catch(f) } f()", /time limit/],
    ["for (let a = [];;) a.push('x'.repeat(1e7))", /memory limit/],
    ["for (let a = [];;) a.push(new Int8Array(1e7))", /memory limit/],
    ["new Array(2 ** 32 - 1).sort()", /too much/],
    ["function f() { f() } f()", /RangeError/],
    ["function f() { [0].map(f) } f()", /RangeError/],
    ["function f() { [0, 1].sort(f) } f()", /RangeError/],
    ["function* f() { yield* f() } f().next()", /RangeError/],
    ["class A { constructor() { new A() } } new A()", /RangeError/],
    ["({ get x() { return this.x } }).x", /RangeError/],
    ["let p = {}; for (let i = 0; i < 1e5; i++) p = new Proxy(p, {}); p.x", /RangeError/],
    ["JSON.parse('['.repeat(1e5))", /RangeError/],
    [`${NESTED} JSON.stringify(a)`, /RangeError/],
    [`${NESTED} String(a)`, /RangeError/],
    ["eval('('.repeat(1e5))", /RangeError|SyntaxError/],
    ["eval('{'.repeat(1e5))", /RangeError|SyntaxError/],
    ["eval('!'.repeat(1e5))", /RangeError|SyntaxError/],
    ["RegExp('(?:'.repeat(1e5))", /RangeError|SyntaxError/],
]) {
    test(`${script} is an error of its node, and the next script runs`, async () => {
        const report = await runScript(script);
        assert.equal(report.verdict, "error");
        assert.match(report.reason, reason);
        const next = await runScript("const depth = n => n && 1 + depth(n - 1); aux = depth(500)");
        assert.equal(next.verdict, "accept", next.reason);
    });
}
