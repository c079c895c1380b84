"use strict";

const page = document.getElementById("exercise");
const words = JSON.parse(page.dataset.words);
const forms = [...page.querySelectorAll("form[data-part]")];
const PREVIEW_DELAY_MS = 150;

function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

function requestFor(form) {
  const text = form.elements.answer.value;
  const request = { exercise: page.dataset.id, part: form.dataset.part, lang: document.documentElement.lang };
  if (page.dataset.seed) request.seed = Number(page.dataset.seed);
  if ("steps" in form.dataset && text.trim().includes("\n")) request.working = text.split("\n");
  else request.answer = text;
  return request;
}

function earlierAnswers(form) {
  const answered = forms.slice(0, forms.indexOf(form)).filter((other) => other.elements.answer.value.trim());
  return Object.fromEntries(answered.map((other) => {
    const request = requestFor(other);
    return [request.part, request.answer ?? request.working.findLast((line) => line.trim())];
  }));
}

async function post(url, request) {
  const headers = { "Content-Type": "application/json" };
  const reply = await (await fetch(url, { method: "POST", headers, body: JSON.stringify(request) })).json();
  if (reply.error) throw new Error(reply.error);
  return reply;
}

// The typed text with the character marked at which reading failed.
function pointer(text, position) {
  const characters = [...text];
  const code = element("code", characters.slice(Math.max(0, position - 30), position).join(""));
  code.append(element("mark", characters[position] ?? " "), characters.slice(position + 1, position + 30).join(""));
  return code;
}

async function preview(form) {
  const box = form.querySelector(".preview");
  const text = form.elements.answer.value;
  if (!text.trim()) return box.replaceChildren();
  const request = requestFor(form);
  const reply = await post(page.dataset.preview, request).catch(() => null);
  if (!reply || form.elements.answer.value !== text) return;
  if (reply.mathml) {
    // The service writes this MathML itself, and escapes every leaf.
    box.innerHTML = reply.mathml;
    box.prepend(element("span", words.read_as));
  } else {
    box.replaceChildren(element("span", reply.message));
    if (reply.position !== null && request.answer) box.prepend(pointer(text, reply.position));
  }
}

async function check(form) {
  const box = form.querySelector(".verdict");
  const text = form.elements.answer.value;
  try {
    const reply = await post(page.dataset.check, { ...requestFor(form), earlier: earlierAnswers(form) });
    if (form.elements.answer.value !== text) return;
    const share = reply.score > 0 && reply.score < 1 ? ` (${Math.round(100 * reply.score)} %)` : "";
    box.dataset.verdict = reply.verdict;
    box.replaceChildren(element("strong", words[reply.verdict] + share), " " + reply.message);
  } catch {
    box.dataset.verdict = "undecided";
    box.replaceChildren(words.failed);
  }
}

// Storage may be switched off, and the page must work without it.
function stored(form, text) {
  const name = ["symrel", page.dataset.id, page.dataset.seed, form.dataset.part].join(":");
  try {
    if (text !== undefined) localStorage.setItem(name, text);
    return localStorage.getItem(name) ?? "";
  } catch {
    return "";
  }
}

for (const form of forms) {
  const field = form.elements.answer;
  const rows = field.rows;
  let timer;
  const changed = () => {
    const verdict = form.querySelector(".verdict");
    verdict.replaceChildren();
    delete verdict.dataset.verdict;
    if (!rows) return;
    field.rows = Math.max(rows, field.value.split("\n").length);
    clearTimeout(timer);
    timer = setTimeout(preview, PREVIEW_DELAY_MS, form);
  };
  field.value ||= stored(form);
  changed();
  field.addEventListener("input", () => {
    stored(form, field.value);
    changed();
  });
  field.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.shiftKey && "steps" in form.dataset) {
      event.preventDefault();
      form.requestSubmit();
    }
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    check(form);
  });
}
