// Run by `make lint-js`. Every script is checked, except vendored ones and those listed here.
import js from "@eslint/js";
import globals from "globals";

// These are older than the check and are left as they were written. A new file never joins the list.
const UNCHECKED = [
  "static/js/accounts.js",
  "static/js/buildups.js",
  "static/js/charts.js",
  "static/js/imports/review.js",
  "static/js/imports/upload.js",
  "static/js/live.js",
  "static/js/news.js",
  "static/js/options.js",
  "static/js/page.js",
  "static/js/plan/building.js",
  "static/js/plan/commands.js",
  "static/js/plan/dom.js",
  "static/js/plan/drawing.js",
  "static/js/plan/forms.js",
  "static/js/plan/geometry.js",
  "static/js/plan/highlights.js",
  "static/js/plan/inspector.js",
  "static/js/plan/main.js",
  "static/js/plan/openings.js",
  "static/js/plan/outlining.js",
  "static/js/plan/picking.js",
  "static/js/plan/results.js",
  "static/js/plan/saving.js",
  "static/js/plan/selecting.js",
  "static/js/plan/server.js",
  "static/js/plan/shaping.js",
  "static/js/plan/snapping.js",
  "static/js/plan/state.js",
  "static/js/plan/storeys.js",
  "static/js/plan/table.js",
  "static/js/plan/tools.js",
  "static/js/plan/underlay.js",
  "static/js/plan/viewport.js",
  "static/js/section.js",
  "static/js/undo.js",
];

export default [
  { ignores: [".venv*/", "build/", "dist/", "static/vendor/", "tests/browser/vendor/", ...UNCHECKED] },
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: { eqeqeq: ["error", "smart"], "no-var": "error", "prefer-const": "error" },
  },
  {
    files: ["static/**"],
    languageOptions: {
      globals: { ...globals.browser, htmx: "readonly", Idiomorph: "readonly", Plotly: "readonly" },
    },
  },
];
