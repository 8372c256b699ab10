// A loopback LLM. It speaks the protocols of OpenAI, Anthropic, Gemini and Ollama, and records each request.
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

/** The first of 26 letters in a row, by script. */
const ALPHABETS = {
  Jpan: 0x30ab,
  Hans: 0x4e00,
  Hant: 0x4e00,
  Kore: 0xac00,
  Cyrl: 0x430,
  Grek: 0x3b1,
  Arab: 0x628,
  Hebr: 0x5d0,
  Deva: 0x915,
  Thai: 0xe01,
};

const scripts = new Map();

/** In benchmarks this server shares the cores with what is measured, so it works on code units. */
function shiftLetters(text, first) {
  const units = Buffer.from(text, "utf16le");
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const index = (code | 0x20) - 97;
    if (index >= 0 && index < 26)
      units.writeUInt16LE(first ? first + index : code + (index < 13 ? 13 : -13), 2 * at);
  }
  return units.toString("utf16le");
}

/** Gibberish of the same length in the target's script (ROT13 for Latin), which passes the soft checks. */
export function pretendTranslation(text, to) {
  if (!scripts.has(to)) scripts.set(to, new Intl.Locale(to).maximize().script);
  const first = ALPHABETS[scripts.get(to)];
  const pieces = text.split(/(<\/?g\d+>|<x\d+\/>|\\.)/i);
  return pieces.map((piece, index) => (index % 2 ? piece : shiftLetters(piece, first))).join("");
}

const textOf = (content = "") =>
  typeof content === "string" ? content : content.map((part) => part.text ?? "").join("");
const tokensOf = (text) => Math.ceil(text.length / 4);

function readMessages({ system, messages = [] }) {
  const of = (role) =>
    messages.filter((message) => message.role === role).map(({ content }) => textOf(content));
  return { system: textOf(system) + of("system").join("\n"), user: of("user").join("\n") };
}

const PROTOCOLS = [
  {
    path: /\/chat\/completions$/,
    read: readMessages,
    write: (content, cut, input, output) => ({
      object: "chat.completion",
      choices: [
        { index: 0, message: { role: "assistant", content }, finish_reason: cut ? "length" : "stop" },
      ],
      usage: { prompt_tokens: input, completion_tokens: output, total_tokens: input + output },
    }),
  },
  {
    path: /\/v1\/messages$/,
    read: readMessages,
    write: (text, cut, input, output) => ({
      type: "message",
      role: "assistant",
      content: [{ type: "text", text }],
      stop_reason: cut ? "max_tokens" : "end_turn",
      usage: { input_tokens: input, output_tokens: output },
    }),
  },
  {
    path: /:generateContent$/,
    read: (body) => ({ system: textOf(body.systemInstruction?.parts), user: textOf(body.contents[0].parts) }),
    write: (text, cut, input, output) => ({
      candidates: [
        { content: { role: "model", parts: [{ text }] }, finishReason: cut ? "MAX_TOKENS" : "STOP" },
      ],
      usageMetadata: { promptTokenCount: input, candidatesTokenCount: output },
    }),
  },
  {
    path: /\/api\/chat$/,
    read: readMessages,
    write: (content, cut, input, output) => ({
      message: { role: "assistant", content },
      done: true,
      done_reason: cut ? "length" : "stop",
      prompt_eval_count: input,
      eval_count: output,
    }),
  },
];

/** The models, in every protocol's shape at once. */
const modelList = (ids) => ({
  data: ids.map((id) => ({ id })),
  has_more: false,
  models: ids.map((id) => ({ name: id, supportedGenerationMethods: ["generateContent"] })),
});

function parseJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** What Isoglot's prompt holds: `task` is its JSON, `segments` are `{ id, text, note }`, and `terms` the brief's. */
function readTask(user) {
  const task = parseJson(user);
  const segments = (Array.isArray(task?.segments) ? task.segments : []).map((line) => {
    const [, id, text] = /^(\d+)\|(.*)$/s.exec(line);
    return { id, text, note: task.notes?.[id] };
  });
  const terms =
    typeof task?.terms === "string"
      ? Object.fromEntries(task.terms.split("; ").map((term) => term.split("=")))
      : undefined;
  return { task, segments, terms, to: task?.to };
}

const isStudy = ({ system = "" }) => system.startsWith("You prepare a translation");

/** The reply to a study: the profile where it is asked for, and each candidate that `termOf` gives a translation. */
export function studyLines({ system, task: { candidates = [], to } }, termOf = () => undefined) {
  const profile = [
    "#subject|A text that stands in for a real one, in a test of how it is translated",
    "#reader|People who know the field, and read it at work",
    "#register|Plain and factual; address the reader formally",
  ];
  const terms = candidates.flatMap((term) => (termOf(term, to) ? `${term}|${termOf(term, to)}` : []));
  return [...(system.includes("#subject") ? profile : []), ...terms];
}

/**
 * - `answer(text, to, segment)` translates one segment: a string, or `{ text, corrected, reading }`.
 * - `latency(outputTokens)` is in milliseconds.
 * - `respond(request, lines)` may take a request over; `lines` are the "ID|translation" that would be sent.
 *   It returns nothing, or `{ lines }`, `{ json }` or `{ content }` for the model's words (with `cut: true`
 *   for the token limit), `{ status, body, headers }` for a raw reply, `{ hang: true }` or `{ reset: true }`.
 *
 * - `study(request)` does the same for the requests that read a text first. By default they get a profile and no
 *   terms. They are listed in `studies`, not in `requests`.
 *
 * Each of `requests` has `path`, `headers`, `raw`, `body`, `system`, `user`, `task`, `segments`, `to` and `content`.
 * `settings` point Isoglot at the server, and so do `flags`.
 */
export async function startLlmServer({
  answer = pretendTranslation,
  latency = () => 0,
  respond,
  study,
  models = ["test-model"],
} = {}) {
  const [requests, studies] = [[], []];
  const load = { now: 0, peak: 0 };

  async function linesFor({ segments = [], to }) {
    const lines = [];
    for (const segment of segments) {
      const given = await answer(segment.text, to, segment);
      const { text, corrected, reading } = typeof given === "string" ? { text: given } : given;
      lines.push(`${segment.id}|${text}`);
      if (corrected) lines.push(`${segment.id}c|${corrected}`);
      if (reading) lines.push(`${segment.id}r|${reading}`);
    }
    return lines;
  }

  async function handle(incoming, response) {
    const raw = Buffer.concat(await incoming.toArray());
    const path = incoming.url.split("?")[0];
    const request = {
      path,
      url: incoming.url,
      headers: incoming.headers,
      raw,
      body: parseJson(raw),
      at: performance.now(),
    };
    const protocol = PROTOCOLS.find((candidate) => candidate.path.test(path));
    if (protocol) Object.assign(request, protocol.read(request.body));
    if (protocol) Object.assign(request, readTask(request.user));
    (isStudy(request) ? studies : requests).push(request);
    const send = (status, body, headers) => {
      response.writeHead(status, { "content-type": "application/json", ...headers });
      response.end(
        body instanceof Uint8Array || typeof body === "string" ? body : JSON.stringify(body ?? {}),
      );
    };

    const lines = isStudy(request) ? studyLines(request) : await linesFor(request);
    const plan = (await (isStudy(request) ? study : respond)?.(request, lines)) ?? {};
    if (plan.hang) return;
    if (plan.reset) return incoming.socket.resetAndDestroy();
    if (plan.status) return send(plan.status, plan.body, plan.headers);
    if (/\/(models|tags)$/.test(path)) return send(200, modelList(models));
    if (!protocol) return send(404, { error: { message: `Nothing is at ${path}.` } });
    request.content = plan.content ?? JSON.stringify(plan.json ?? { t: plan.lines ?? lines });
    const [input, output] = [tokensOf(request.system + request.user), tokensOf(request.content)];
    const wait = latency(output);
    if (wait > 0) await sleep(wait);
    send(200, protocol.write(request.content, plan.cut, input, output));
  }

  const server = createServer((incoming, response) => {
    load.peak = Math.max(load.peak, ++load.now);
    response.on("close", () => load.now--);
    handle(incoming, response).catch((error) => response.writeHead(500).end(String(error.stack)));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const url = `${origin}/v1`;
  return {
    origin,
    url,
    requests,
    studies,
    load,
    settings: { provider: "openai", base_url: url, model: "test-model" },
    flags: ["--provider", "openai", "--base-url", url, "--model", "test-model"],
    /** The text of every segment that was sent, in order. */
    sent: () => requests.flatMap(({ segments = [] }) => segments.map(({ text }) => text)),
    close() {
      server.closeAllConnections();
      return new Promise((closed) => server.close(closed));
    },
  };
}
