/** The loader that comes with Go, lib/wasm/wasm_exec.js. Importing it defines the class Go. */
declare module "go-loader";

declare class Go {
  importObject: { gojs: Record<string, (stackPointer: number) => void> };
  run(instance: WebAssembly.Instance): Promise<void>;
}
