// Every page works without this. It only smooths a few things.

// Going back to a page that a form returned then shows the form, and not the browser's error.
history.replaceState(null, "", location.href);

// A second click would replace the first one's answer, which may hold a key's secret.
addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  if (form.dataset.sent) event.preventDefault();
  form.dataset.sent = "yes";
  setTimeout(() => delete form.dataset.sent, 3000);
});

// An open menu closes on Escape, or on a click elsewhere.
const openMenu = () => document.querySelector("details.menu[open]");
addEventListener("click", ({ target }) => {
  if (!openMenu()?.contains(target)) openMenu()?.removeAttribute("open");
});
addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  openMenu()?.querySelector("summary").focus();
  openMenu()?.removeAttribute("open");
});
