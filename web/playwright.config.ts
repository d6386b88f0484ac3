import { defineConfig } from "@playwright/test";
import { executablePath } from "./bench/browser";

export default defineConfig({
  testDir: "tests",
  fullyParallel: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "dot",
  use: { baseURL: "http://127.0.0.1:4179", locale: "en-GB", launchOptions: { executablePath } },
  webServer: { command: "vite preview --host 127.0.0.1 --port 4179 --strictPort", port: 4179 },
});
