// What every page does: failed requests, menus, dialogs, confirmations and the explanations of symbols.
(() => {
  const failure = document.getElementById("failure");
  let retry;

  function fail(message, again) {
    failure.querySelector("span").textContent = message;
    failure.hidden = false;
    retry = again;
  }

  document.addEventListener("htmx:afterRequest", ({ detail }) => {
    const { xhr, elt, requestConfig } = detail;
    if (detail.successful) {
      if (!retry || retry.elt === elt) failure.hidden = true;
    } else if (xhr.status) {
      const plain = xhr.getResponseHeader("Content-Type")?.startsWith("text/plain");
      fail(plain ? xhr.responseText : `${failure.dataset.refused} (${xhr.status})`, { elt, requestConfig });
    }
  });
  for (const name of ["htmx:sendError", "htmx:timeout"]) {
    document.addEventListener(name, ({ detail }) => fail(failure.dataset.unreachable, detail));
  }
  failure.querySelector("button").addEventListener("click", () => {
    const { elt, requestConfig } = retry;
    failure.hidden = true;
    if (elt.matches("[data-live]")) elt.dispatchEvent(new Event("live:retry", { bubbles: true }));
    else htmx.ajax(requestConfig.verb, requestConfig.path, { source: elt, values: requestConfig.formData });
  });

  document.addEventListener("click", event => {
    const question = event.target.closest("[data-confirm]")?.dataset.confirm;
    if (question && !confirm(question)) {
      event.preventDefault();
      event.stopPropagation();
    }
  }, true);

  const closeMenus = except => document.querySelectorAll(".menu[open]").forEach(menu => { menu.open = menu === except; });
  document.addEventListener("click", ({ target }) => {
    closeMenus(target.closest(".menu > div :is(a, button)") ? null : target.closest(".menu"));
    if (target.closest("[data-close]")) target.closest("dialog").close();
  });

  // A fragment swapped into the dialog opens it.
  document.addEventListener("htmx:afterSwap", ({ target }) => {
    if (target.id === "dialog" && !target.open) target.showModal();
  });

  document.addEventListener("click", ({ target }) => {
    const heading = target.closest("[data-sortable] thead button")?.closest("th");
    if (!heading) return;
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    [...heading.parentNode.cells].forEach(cell => cell.removeAttribute("aria-sort"));
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    const text = row => row.cells[heading.cellIndex].textContent;
    const number = row => parseFloat(text(row).replace("−", "-").replace(",", "."));
    const order = heading.matches(".number")
      ? (a, b) => isNaN(number(a)) - isNaN(number(b)) || sign * (number(a) - number(b))
      : (a, b) => sign * text(a).localeCompare(text(b));
    const body = heading.closest("table").tBodies[0];
    body.append(...[...body.rows].sort(order));
  });

  // What is folded away but belongs on paper.
  addEventListener("beforeprint", () => {
    const folded = document.querySelectorAll("details[data-print]:not([open])");
    folded.forEach(fold => { fold.open = true; });
    addEventListener("afterprint", () => folded.forEach(fold => { fold.open = false; }), { once: true });
  });

  const tip = Object.assign(document.createElement("div"), { className: "tip", id: "tip", role: "tooltip", hidden: true });
  document.body.append(tip);
  function explain({ target }) {
    const symbol = target.closest?.("[data-tip]");
    tip.hidden = !symbol;
    if (!symbol) return;
    tip.textContent = symbol.dataset.tip;
    tip.style.left = "0";
    const box = symbol.getBoundingClientRect();
    tip.style.left = `${Math.max(8, Math.min(box.left, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${box.bottom + 6}px`;
    symbol.setAttribute("aria-describedby", "tip");
  }
  document.addEventListener("mouseover", explain);
  document.addEventListener("focusin", explain);
  addEventListener("scroll", () => { tip.hidden = true; }, { passive: true });

  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    tip.hidden = true;
    document.activeElement.closest(".menu[open]")?.querySelector("summary").focus();
    closeMenus();
  });
})();
