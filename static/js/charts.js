// Draws every element with a data-figure, and again whenever its figure or its width changes.
(() => {
  const plotlyAddress = document.currentScript.dataset.plotly;
  const config = { displayModeBar: false, showSendToCloud: false, showTips: false, scrollZoom: false };
  let loading;

  const plotly = () => loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: plotlyAddress, onload: resolve });
    script.onerror = () => { loading = null; reject(new Error("Plotly did not load")); };
    document.head.append(script);
  });

  async function draw(plot) {
    if (!plot.clientWidth) return;
    await plotly();
    const { figure } = plot.dataset;
    const width = plot.clientWidth;
    if (plot.drawn?.figure === figure && plot.drawn.width === width) return;
    plot.drawn = { figure, width };
    const { data, layout } = JSON.parse(figure);
    await Plotly.react(plot, data, { ...layout, width }, config);
    plot.dispatchEvent(new CustomEvent("chart:drawn", { bubbles: true }));
  }

  const widths = new ResizeObserver(entries => requestAnimationFrame(() => entries.forEach(entry => draw(entry.target))));
  const drawAll = () => document.querySelectorAll("[data-figure]").forEach(plot => { widths.observe(plot); draw(plot); });
  document.addEventListener("htmx:afterSwap", drawAll);
  addEventListener("beforeprint", () => document.querySelectorAll(".plot .main-svg").forEach(svg => {
    svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  }));
  addEventListener("afterprint", () => document.querySelectorAll(".plot .main-svg").forEach(svg => svg.removeAttribute("viewBox")));
  drawAll();
})();
