// Loads the files of the site. They lie beside this script, wherever that is.

/** Returns a file's address with this script's own query, the stamp of the build. */
export function addressOf(file: string): URL {
  const script = new URL(import.meta.url);
  return new URL(file + script.search, script);
}

export async function load(file: string): Promise<Response> {
  const response = await fetch(addressOf(file));
  if (!response.ok) {
    throw new Error(`the server answers ${response.status} for ${file}`);
  }
  return response;
}

const modules = new Map<string, Promise<WebAssembly.Module>>();

/** Loads and compiles a module once, for all workers. After a failure, the next call tries again. */
export function loadModule(file: string): Promise<WebAssembly.Module> {
  let module = modules.get(file);
  if (!module) {
    module = compile(file);
    module.catch(() => modules.delete(file));
    modules.set(file, module);
  }
  return module;
}

async function compile(file: string): Promise<WebAssembly.Module> {
  const bytes = new Uint8Array(await (await load(file)).arrayBuffer());
  // Some servers declare a .gz file's encoding, and then the browser has unpacked it already.
  const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
  if (!isPacked) {
    return WebAssembly.compile(bytes);
  }
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
