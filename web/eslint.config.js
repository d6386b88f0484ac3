import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  { ignores: ["dist", "generated", "test-results"] },
  js.configs.recommended,
  ...typescript.configs.strict,
];
