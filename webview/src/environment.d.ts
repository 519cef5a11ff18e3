/** esbuild gathers imported style sheets into the bundle's own. */
declare module "*.css";

/** Given to every webview by VS Code. It may be called once. */
declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): object | undefined;
  setState(state: object): void;
};
