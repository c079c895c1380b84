// Sends forms without leaving the page, so that a refusal or a failure loses nothing that was typed.
import { ask, element, stored, words } from "./common.js";
import { dropDraft, forgetOwnDrafts, keepDraft, restoreDrafts } from "./drafts.js";

const NOTICE = "symrel-notice";
const latest = new WeakMap();

function complain(form, button, cause) {
  const notice = element("p", cause, "notice bad fault");
  notice.setAttribute("role", "alert");
  (button?.closest(".card:not(.row), form") ?? form).append(notice);
  notice.scrollIntoView({ block: "nearest" });
}

function show(form, html, unasked) {
  const [target, focused] = [document.querySelector(form.dataset.into), document.activeElement.id];
  // The service has escaped every text in it.
  target.innerHTML = html;
  if (focused) document.getElementById(focused)?.focus();
  if (!unasked && target.getBoundingClientRect().top > 0.6 * innerHeight) target.scrollIntoView();
  target.querySelector(".fresh")?.scrollIntoView({ block: "nearest" });
}

// `unasked` is for the preview that a page starts with.
export async function send(form, button, unasked = false) {
  const live = "live" in form.dataset;
  if ((form.ariaBusy && !live) || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
  const turn = Symbol();
  latest.set(form, turn);
  form.ariaBusy = "true";
  const reply = await ask(
    button?.getAttribute("formaction") ?? form.getAttribute("action"),
    new FormData(form, button),
  );
  if (latest.get(form) !== turn && !reply.location) return;
  form.querySelector(".fault")?.remove();
  if (reply.location) {
    dropDraft(form);
    if ("forgets" in form.dataset) forgetOwnDrafts();
    stored(NOTICE, reply.notice, "sessionStorage");
    return location.assign(reply.location);
  }
  form.ariaBusy = null;
  if (!reply.error) show(form, reply.html, unasked);
  // A page that has a better way to tell of a refusal cancels the event.
  const answered = new CustomEvent("answered", { cancelable: true, detail: { error: reply.error, unasked } });
  if (form.dispatchEvent(answered) && reply.error) complain(form, button, reply.error);
}

/** The control that an event happened in. @param {Event} event */
const controlOf = (event) => /** @type {HTMLInputElement} */ (event.target);
const firstButton = (form) => form.querySelector("button:not([type])");

document.addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (form.method !== "post" || "leaves" in form.dataset) return;
  event.preventDefault();
  send(form, event.submitter);
});

document.addEventListener("input", (event) => {
  const { form } = controlOf(event);
  if (form?.dataset.keep) keepDraft(form);
});
document.addEventListener("reset", ({ target }) => dropDraft(target));

document.addEventListener("change", (event) => {
  const target = controlOf(event);
  if ("submits" in target.dataset) send(target.form, firstButton(target.form), true);
});

document.addEventListener("keydown", (event) => {
  const { form } = controlOf(event);
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && form && "live" in form.dataset)
    send(form, firstButton(form));
});

document.addEventListener("click", async (event) => {
  const target = controlOf(event);
  if (!target.dataset.copies) return;
  /** @type {HTMLTextAreaElement} */
  const source = document.querySelector(target.dataset.copies);
  try {
    await navigator.clipboard.writeText(source.value);
  } catch {
    // Without HTTPS there is no clipboard to write to.
    source.closest("details")?.setAttribute("open", "");
    source.select();
    if (!document.execCommand("copy")) return;
  }
  target.textContent = words.copied;
});

// A page that comes back from the browser's history must not stay busy.
addEventListener("pageshow", (event) => event.persisted && location.reload());

const notice = stored(NOTICE, undefined, "sessionStorage");
if (notice) Object.assign(document.getElementById("notice"), { textContent: notice, hidden: false });
stored(NOTICE, null, "sessionStorage");
for (const field of document.querySelectorAll("input")) {
  if ("localZone" in field.dataset) field.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
}
restoreDrafts(document);
for (const form of document.querySelectorAll("form[data-live]")) send(form, firstButton(form), true);
