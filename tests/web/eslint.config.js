// Run from the project's root, by scripts/lint.
import js from "@eslint/js";
import globals from "globals";

const parsesHtml = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "srcdoc"];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: ["error", "smart"],
      "no-eval": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      // The element also runs on sites whose policy does not forbid these.
      "no-restricted-properties": [
        "error",
        ...parsesHtml.map((property) => ({ property, message: "Subtitle text is never HTML." })),
      ],
    },
  },
  { files: ["tests/web/*.js"], languageOptions: { globals: globals.node } },
];
