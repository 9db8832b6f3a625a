// Says when the project is no longer as this page shows it (the server's half is cltweb/sharing/news.py).
//
// A page that saves by itself reports the version it shows with a "project:version" event on the document.
// One that can bring itself up to date cancels "project:refresh" and does so; any other is reloaded.
(() => {
  const EVERY_MS = 10000, AFTER_RELOAD_MS = [0, 1000, 3000];
  const notice = document.getElementById("news");
  let known = Number(notice.dataset.version), wasAway = false, refused = false;

  const refresh = own => !document.dispatchEvent(new CustomEvent("project:refresh", { cancelable: true, detail: { own } }));

  async function check() {
    if (document.hidden || refused) return;
    const since = known;
    const response = await fetch(`${notice.dataset.address}?since=${since}`, { redirect: "manual" }).catch(() => null);
    refused = Boolean(response) && (response.type === "opaqueredirect" || [403, 404].includes(response.status));
    const news = response?.ok && await response.json().catch(() => null);
    if (!news || since !== known || document.querySelector("form.busy")) return;
    const elsewhere = wasAway || !document.hasFocus();
    wasAway = !document.hasFocus();
    if (!news.text) return;
    if (news.own && document.querySelector("form[data-saves]")) {
      if (refresh(true)) return;
    } else if (news.own && !elsewhere) {
      known = news.version;
      return;
    }
    notice.querySelector("span").textContent = news.text;
    notice.hidden = false;
  }

  document.addEventListener("project:version", ({ detail }) => {
    known = Number(detail);
    notice.hidden = true;
  });
  // Of several forms, one's reply shows only its own record: it is all the news only if it is the next version.
  document.addEventListener("live:settled", ({ target }) => {
    const version = Number(target.dataset.version);
    if (document.querySelectorAll("form[data-saves]").length > 1 ? version === known + 1 : version) {
      document.dispatchEvent(new CustomEvent("project:version", { detail: version }));
    }
  });
  notice.querySelector("button").addEventListener("click", () => refresh(false) || location.reload());

  addEventListener("blur", () => { wasAway = true; });
  addEventListener("focus", check);
  document.addEventListener("visibilitychange", () => { wasAway = true; check(); });
  setInterval(check, EVERY_MS);
  // A reload can overtake the last edit on its way to the server, and Back can bring an old copy of the page.
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted && performance.getEntriesByType("navigation")[0]?.type === "navigate") return;
    wasAway = true;
    AFTER_RELOAD_MS.forEach(wait => setTimeout(check, wait));
  });
})();
