/** Runs on every page. A voting link holds its code in the fragment, so nothing here may lose it. */

function moveFocus(link: HTMLAnchorElement, event: Event): void {
  const target = document.getElementById(link.hash.slice(1));
  if (!target) return;
  event.preventDefault();
  const control = target.matches(".field") ? target.querySelector("input, select, textarea") : null;
  target.scrollIntoView();
  (control instanceof HTMLElement ? control : target).focus({ preventScroll: true });
}

for (const link of document.querySelectorAll<HTMLAnchorElement>(".skip-link, .error-summary a")) {
  link.addEventListener("click", (event) => moveFocus(link, event));
}

const languageSwitch = document.querySelector<HTMLFormElement>(".language-switch");
languageSwitch?.addEventListener("submit", () => {
  // A fragment on the action is never sent, and the browser carries it across the redirect.
  languageSwitch.action = new URL(languageSwitch.action).pathname + location.hash;
  const next = languageSwitch.elements.namedItem("next");
  if (next instanceof HTMLInputElement) next.value = location.pathname + location.search;
});

for (const button of document.querySelectorAll("[data-print]")) {
  button.addEventListener("click", () => window.print());
}

document.querySelector<HTMLElement>(".error-summary")?.focus();
