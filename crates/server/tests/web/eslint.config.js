// Run from the crate's folder, so that both the page and its tests are linted.

import js from "@eslint/js";
import globals from "globals";

const MARKUP = "/^(innerHTML|outerHTML|insertAdjacentHTML)$/";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      "eqeqeq": "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-restricted-syntax": ["error", { selector: `Identifier[name=${MARKUP}]`, message: "Names must stay text." }],
    },
  },
  { files: ["tests/web/*.js"], languageOptions: { globals: globals.node } },
];
