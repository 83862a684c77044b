/** The operating system, for code that must also load in a browser, and so cannot import Node's modules. */

/** False in browsers, and in Node before 20.16. */
export function hasSystem(): boolean {
  return typeof globalThis.process?.getBuiltinModule === "function";
}

/** Node's modules, each loaded on first use. */
export const system = {
  get childProcess() {
    return process.getBuiltinModule("node:child_process");
  },
  get crypto() {
    return process.getBuiltinModule("node:crypto");
  },
  get fs() {
    return process.getBuiltinModule("node:fs");
  },
  get module() {
    return process.getBuiltinModule("node:module");
  },
  get os() {
    return process.getBuiltinModule("node:os");
  },
  get path() {
    return process.getBuiltinModule("node:path");
  },
};

/** Where Hartle keeps what it can make again, for the user with this home. */
export function cacheFolder(home: () => string): string {
  const { HARTLE_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (HARTLE_CACHE) return HARTLE_CACHE;
  if (process.platform === "win32") return `${LOCALAPPDATA || `${home()}/AppData/Local`}/hartle/Cache`;
  if (process.platform === "darwin") return `${home()}/Library/Caches/hartle`;
  return `${XDG_CACHE_HOME || `${home()}/.cache`}/hartle`;
}
