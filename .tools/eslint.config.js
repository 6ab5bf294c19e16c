import js from "@eslint/js";
import globals from "globals";

const supplied = { Go: "readonly", RELEASE: "readonly", WORKER_SOURCE: "readonly" };

export default [
  { ignores: ["web/built/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.serviceworker, ...supplied } },
    rules: {
      complexity: ["error", 15],
      eqeqeq: "error",
      "max-len": ["error", 120],
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { files: ["web/script/boot.js"], rules: { "no-var": "off" } }, // it runs in the oldest browsers too
];
