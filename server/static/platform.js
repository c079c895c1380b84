// Hands the browser back to a learning platform, after a choice of content or a registration.
/** @type {HTMLFormElement | null} */
const answer = document.querySelector("form[data-leaves-at-once]");
answer?.submit();

document.querySelector("[data-ends-registration]")?.addEventListener("click", () => {
  // The message holds no secret, so any window may hear it.
  (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});
