import js from "@eslint/js";

export default [
  { ignores: ["types/"] },
  js.configs.recommended,
  { languageOptions: { globals: { Buffer: "readonly", console: "readonly", process: "readonly" } } },
];
