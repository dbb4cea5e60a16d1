import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "test-results"] },
  js.configs.recommended,
  // Tests and benchmarks hold code for both Node and the page.
  { languageOptions: { globals: { ...globals.node, ...globals.browser } }, rules: { "no-unused-vars": ["error", { argsIgnorePattern: "^_" }] } },
  { files: ["assets/*.js"], rules: { "no-unused-vars": ["error", { varsIgnorePattern: "^allocate$" }] } },
  { files: ["www/*worker*.js"], languageOptions: { sourceType: "script", globals: { ...globals.serviceworker, wasm_bindgen: "readonly" } } },
];
