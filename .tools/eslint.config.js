import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["web/built/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.serviceworker, Go: "readonly", RELEASE: "readonly", WORKER_SOURCE: "readonly" } },
    rules: { eqeqeq: "error", "no-eval": "error", "no-var": "error", "prefer-const": "error" },
  },
];
