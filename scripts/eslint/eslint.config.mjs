// scripts/lint runs this from the project's root.
import js from "@eslint/js";
import globals from "globals";
import { readFileSync, readdirSync } from "node:fs";

// The scripts of a page share one scope, so each may use what another declares at its top level.
const scripts = readdirSync("data/templates").filter((name) => name.endsWith(".js"));
const declared = scripts.flatMap((name) =>
  [...readFileSync(`data/templates/${name}`, "utf8").matchAll(/^(?:class|const|(?:async )?function) (\w+)/gm)].map((match) => match[1]));
// The program itself supplies Leaflet and AddressIndex.
const inPage = { ...globals.browser, L: "readonly", AddressIndex: "readonly", ...Object.fromEntries(declared.map((name) => [name, "readonly"])) };

export default [
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      "array-callback-return": "error",
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-var": "error",
      "prefer-const": ["error", { destructuring: "all" }],
      // What users wrote goes into a page as text.
      "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property }))],
    },
  },
  {
    files: ["**/*.js"],
    languageOptions: { ecmaVersion: 2022, sourceType: "script", globals: inPage },
    rules: {
      "no-redeclare": ["error", { builtinGlobals: false }],
      "no-unused-vars": ["error", { vars: "local" }],
    },
  },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
];
